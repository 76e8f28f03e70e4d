// Counts of subproblems, under keys that spell each subproblem out in full.
#pragma once

#include <mutex>
#include <optional>
#include <unordered_map>

#include "base/polynomial.hpp"
#include "tuning.hpp"

namespace ck {

// For several threads. A shelf that outgrows its part of the memory is emptied.
class Memo {
 public:
  struct Key {
    explicit Key(Words given) : words(std::move(given)) {
      for (Word word : words) hash = mix(hash + word) + 1;
    }
    bool operator==(const Key&) const = default;
    Word hash = 0;
    Words words;
  };

  explicit Memo(std::size_t bytes) : shelf_bytes_(bytes / shelves_.size()) {}

  std::optional<Polynomial> find(const Key& key) {
    Shelf& shelf = shelf_of(key);
    std::lock_guard lock(shelf.mutex);
    const auto found = shelf.counts.find(key);
    return found == shelf.counts.end() ? std::nullopt : std::optional(found->second);
  }

  void store(Key key, const Polynomial& count) {
    const std::size_t bytes =
        tuning::memo_entry_bytes + sizeof(Word) * (key.words.capacity() + count.data().size());
    if (bytes > shelf_bytes_) return;
    Shelf& shelf = shelf_of(key);
    std::lock_guard lock(shelf.mutex);
    if ((shelf.bytes += bytes) > shelf_bytes_) {
      shelf.counts.clear();
      shelf.bytes = bytes;
    }
    shelf.counts.emplace(std::move(key), count);
  }

 private:
  struct Hash {
    std::size_t operator()(const Key& key) const { return key.hash; }
  };
  struct Shelf {
    std::mutex mutex;
    std::unordered_map<Key, Polynomial, Hash> counts;
    std::size_t bytes = 0;
  };
  Shelf& shelf_of(const Key& key) { return shelves_[(key.hash >> 32) % shelves_.size()]; }

  std::array<Shelf, tuning::memo_shelves> shelves_;
  std::size_t shelf_bytes_;
};

}  // namespace ck
