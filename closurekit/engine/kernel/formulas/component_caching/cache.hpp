// The counts of formulas met before, in bounded memory, shared by all threads.
#pragma once

#include <atomic>
#include <cstring>
#include <mutex>
#include <optional>
#include <span>
#include <stdexcept>
#include <utility>

#include "base/measure.hpp"
#include "tuning.hpp"

namespace ck {

// The whole of a formula. The hash only finds the place: a hit needs equal words.
struct Key {
  Words words;
  Word hash = 0;

  void seal() {
    for (Word word : words) hash = mix(hash + word);
  }
};

class Cache {
 public:
  explicit Cache(std::size_t bytes)
      : shards_(bytes < tuning::least_sharded_bytes ? 1 : tuning::cache_shards) {
    // Each shard has two generations, and a generation spends at most a third on its slots.
    capacity_ = std::min<std::size_t>(bytes / shards_.size() / 2 / sizeof(Word) * 2 / 3, Index(-1));
  }

  struct Known {
    Polynomial counts;
    Index work;  // what it took to count
  };

  // Counts that are right for all the sizes that `measure` wants.
  std::optional<Known> find(const Key& key, const Measure& measure) {
    Shard& shard = shard_of(key);
    std::lock_guard lock(shard.mutex);
    for (Generation* generation : {&shard.young, &shard.old}) {
      Header header;
      const Word* value = generation->find(key, header);
      if (!value || header.max_ones < measure.max_ones || header.max_zeros < measure.max_zeros) continue;
      ++shard.hits;
      Polynomial counts(header.low, header.limbs, {value, header.value_words});
      if (generation == &shard.old) put(shard, key, header, counts);
      return Known{std::move(counts), header.work};
    }
    return std::nullopt;
  }

  void store(const Key& key, const Measure& measure, const Polynomial& counts, std::int64_t work) {
    const Header header = header_of(key, measure, counts, work);
    if (sharing_ && work / tuning::worth_sharing > std::int64_t(key.words.size())) {
      std::lock_guard lock(news_mutex_);
      if (news_.size() < tuning::most_shared_words) write_entry(key, header, counts, news_);
    }
    put_locked(key, header, counts);
  }

  std::uint64_t hits() {
    std::uint64_t total = 0;
    for (Shard& shard : shards_) {
      std::lock_guard lock(shard.mutex);
      total += shard.hits;
    }
    return total;
  }

  // Takes the entries that the caches of other processes gave out for a formula of this width, and gives out
  // those that were costly to count since the last call. It takes none if one of them is malformed.
  Words exchange(std::span<const Word> words, int width) {
    std::vector<Entry> entries;
    while (!words.empty()) entries.push_back(take_entry(words, width));
    for (const Entry& entry : entries) put_locked(entry.key, entry.header, entry.counts);
    sharing_ = true;
    std::lock_guard lock(news_mutex_);
    return std::exchange(news_, {});
  }

 private:
  struct Header {
    Index key_words, value_words;
    int low, limbs, max_ones, max_zeros;
    Index work, padding;
  };
  static constexpr std::size_t header_words = sizeof(Header) / sizeof(Word);

  struct Entry {
    Header header;
    Key key;
    Polynomial counts;
  };

  static Entry take_entry(std::span<const Word>& words, int width) {
    const auto take = [&](std::size_t count) {
      if (count > words.size()) throw std::invalid_argument("an entry is cut short");
      return std::exchange(words, words.subspan(count)).first(count);
    };
    Header header;
    std::memcpy(&header, take(header_words).data(), sizeof header);
    const std::span<const Word> key_words = take(header.key_words), value = take(header.value_words);
    if (header.limbs < 1 || value.size() % header.limbs || header.low < 0 ||
        header.low + value.size() / header.limbs > std::size_t(width) + 1)
      throw std::invalid_argument("an entry holds no counts of this formula");
    Key key{{key_words.begin(), key_words.end()}};
    key.seal();
    Polynomial counts(header.low, header.limbs, value);
    return {header_of(key, {false, header.max_ones, header.max_zeros}, counts, header.work), std::move(key),
            std::move(counts)};
  }

  static Header header_of(const Key& key, const Measure& measure, const Polynomial& counts,
                          std::int64_t work) {
    return {Index(key.words.size()),
            Index(counts.data().size()),
            counts.low(),
            counts.limbs(),
            measure.max_ones,
            measure.max_zeros,
            Index(std::min<std::int64_t>(work, Index(-1))),
            0};
  }

  static void write_entry(const Key& key, const Header& header, const Polynomial& counts, Words& out) {
    out.resize(out.size() + header_words);
    std::memcpy(&out[out.size() - header_words], &header, sizeof header);
    out.insert(out.end(), key.words.begin(), key.words.end());
    out.insert(out.end(), counts.data().begin(), counts.data().end());
  }

  // Entries (header, key, value) lie end to end, and an open-addressed table points to them.
  class Generation {
   public:
    const Word* find(const Key& key, Header& header) const {
      if (slots_.empty()) return nullptr;
      const Slot& slot = slots_[place(key)];
      if (!slot.end) return nullptr;
      std::memcpy(&header, entry(slot), sizeof header);
      return entry(slot) + header_words + header.key_words;
    }
    bool has_room(std::size_t words, std::size_t capacity) const {
      return entries_.size() + words <= capacity && 12 * (count_ + 1) <= capacity;
    }
    void put(const Key& key, const Header& header, const Polynomial& counts, std::size_t capacity) {
      if (2 * (count_ + 1) > slots_.size()) grow();
      entries_.reserve(capacity);  // pages that are never written cost nothing
      assert(entries_.size() + header_words + header.key_words + header.value_words <= capacity);
      slots_[place(key)] = {Index(key.hash), Index(entries_.size() + 1)};
      write_entry(key, header, counts, entries_);
      ++count_;
    }
    void clear() {
      entries_.clear();
      std::ranges::fill(slots_, Slot{});
      count_ = 0;
    }

   private:
    struct Slot {
      Index hash = 0, end = 0;  // `end` is 0 in an empty slot, else one more than the entry's start
    };
    const Word* entry(const Slot& slot) const { return entries_.data() + slot.end - 1; }
    std::size_t place(const Key& key) const {
      for (std::size_t at = Index(key.hash);; ++at) {
        const Slot& slot = slots_[at &= slots_.size() - 1];
        if (!slot.end || (slot.hash == Index(key.hash) && holds(slot, key))) return at;
      }
    }
    bool holds(const Slot& slot, const Key& key) const {
      Header header;
      std::memcpy(&header, entry(slot), sizeof header);
      return std::ranges::equal(key.words, std::span(entry(slot) + header_words, header.key_words));
    }
    void grow() {
      std::vector<Slot> larger(std::max<std::size_t>(4, 2 * slots_.size()));
      for (const Slot& slot : slots_) {
        std::size_t at = slot.hash;
        while (slot.end && larger[at &= larger.size() - 1].end) ++at;
        if (slot.end) larger[at] = slot;
      }
      slots_ = std::move(larger);
    }

    Words entries_;
    std::vector<Slot> slots_;
    std::size_t count_ = 0;
  };

  struct alignas(128) Shard {
    std::mutex mutex;
    Generation young, old;
    std::uint64_t hits = 0;
  };

  Shard& shard_of(const Key& key) { return shards_[(key.hash >> 32) & (shards_.size() - 1)]; }

  void put_locked(const Key& key, const Header& header, const Polynomial& counts) {
    if (header_words + key.words.size() + counts.data().size() > capacity_ / 2) return;
    Shard& shard = shard_of(key);
    std::lock_guard lock(shard.mutex);
    put(shard, key, header, counts);
  }

  // When the young generation is full it replaces the old one, so what was not used lately is forgotten.
  void put(Shard& shard, const Key& key, const Header& header, const Polynomial& counts) {
    if (!shard.young.has_room(header_words + header.key_words + header.value_words, capacity_)) {
      std::swap(shard.young, shard.old);
      shard.young.clear();
    }
    shard.young.put(key, header, counts, capacity_);
  }

  std::vector<Shard> shards_;
  std::size_t capacity_;  // of one generation's entries, in words
  std::atomic<bool> sharing_ = false;
  std::mutex news_mutex_;
  Words news_;
};

}  // namespace ck
