// Every tuned number of the kernel, with its reason. They change speed and the shape of rows, never a count.
#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>

namespace ck::tuning {

// How much an element's value simplifies a formula: points in any case, for each link, and for each rule on
// three elements that holds it. A split scores the product of the points for 1 and for 0.
struct Points {
  unsigned base, implies, implied_by, excludes, premise, further_conclusion, conclusion;
};
struct SplitPoints {
  Points one, zero;
};
// Both were fitted to the benchmark's tuning set and to smaller inputs of its kinds, never to its checking
// set. Rows gain most from zeros that spread, so the two differ.
constexpr SplitPoints counting_points{{336, 1000, 68, 1200, 254, 22, 53}, {450, 0, 850, 60, 50, 25, 160}};
constexpr SplitPoints row_points{{635, 1600, 195, 700, 414, 35, 57}, {900, 0, 1300, 130, 90, 30, 280}};

// --- Streams

// Half a megabyte stays in the second-level cache.
constexpr std::size_t chunk_words = 1 << 17;
// Lets threads work 32 chunks ahead of the reader.
constexpr std::size_t unread_words = 1 << 22;

// --- Component caching

// Up to this width, looking for a thin order costs more than branching.
constexpr int always_dense = 32;
// A table of eight blocks is cheaper than the search for a smaller cover.
constexpr int always_covered = 11;
// A smaller formula is counted before another thread could take it.
constexpr int least_forked_width = 28;
// Smaller formulas gain too few cache hits to pay for a fixed order.
constexpr int least_orbit_width = 48;
// A larger one would bind the search for too long.
constexpr int largest_orbit = 24;
// Below this, refining ties costs more than the hits save.
constexpr int least_singled_width = 40;
// A base of three points serves most small permutation groups.
constexpr int singled_elements = 3;
// Of the best score: near enough for the place in the formula to decide.
constexpr double good_score = 0.9;
// A smaller formula is a few tables, which samples count again sooner than they would find it.
constexpr int least_revisited_width = 36;
// Making a key costs about three branches on the same formula.
constexpr int lookup_cost = 3;
// What a new entry is expected to save, as a part of its work.
constexpr int odds_against_a_hit = 32;
// The work that may be lost on trying the cache at some width.
constexpr std::int64_t cache_credit = 5000;
// Where the cache does not pay, one size in so many still tries it.
constexpr int cache_probe = 16;
// With fewer free elements, their binomials have a single limb, and a product is quicker than additions.
constexpr int least_added_elements = 64;
// Work for each word of a key, above which sending it beats recounting.
constexpr int worth_sharing = 30;

// --- Bucket elimination

// Beyond this, even sparse tables outgrow memory.
constexpr std::size_t widest_bucket = 40;
// For each element; a denser formula has no thin order.
constexpr std::size_t thin_clauses = 200;
// Tables of 64 entries leave nothing for a better order to gain.
constexpr int thin_enough = 6;
constexpr double cheap_elimination = 1
                                     << 19;  // entries that take a few milliseconds, whatever branching would
// With a wider border than this share, branching finds components sooner.
constexpr int elements_per_neighbour = 6;

// --- Inclusion and exclusion

// Long clauses mostly clash, so far fewer than 2^40 terms.
constexpr std::size_t most_excluded_clauses = 40;
// A million terms cost less than the search for an order.
constexpr std::size_t surely_few_clauses = 20;
// A row of binomials costs so many passes of additions.
constexpr std::size_t horner_steps_per_term = 128;

// --- Rows

// A smaller formula has too few rows to pay for renumbering its elements.
constexpr int least_narrowed_width = 10;
// Nodes without a row after which the counter is asked about sizes.
constexpr int first_patience = 256;
// Bounds the delay of one such question to some milliseconds.
constexpr int last_patience = 1 << 16;
// Those counts are short, and need little.
constexpr std::size_t size_test_cache = std::size_t{32} << 20;

// --- Searches that meet sets one by one

// A subtree of at most 2^14 concepts is not worth sharing out.
constexpr std::size_t one_word_depth = 14;
// With fewer columns, reading all beats reading a son's objects.
constexpr std::size_t wide_table = 128;
// The shortest edges come first, so later ones seldom win.
constexpr std::size_t edges_compared = 32;
// Enough elements to find a small step where there are many.
constexpr unsigned chain_tries = 256;
// What one facet's intersections cost, in cells of a table.
constexpr std::size_t table_cells_per_facet = 2048;

// --- Contraction

// What each element reaches then takes 32 MB in all.
constexpr int widest_transitive = 1 << 14;

// --- Sweep

// A longer clause takes one slot, so it counts as one vertex.
constexpr std::size_t longest_clique_clause = 3;
// Rows, columns and diagonals are the usual directions.
constexpr int clique_starts = 3;
// Their table then takes 32 MB.
constexpr int widest_consequences = 1 << 13;
// Likely to include each direction of a box.
constexpr int linear_extensions = 8;
// For each order, before its forecast is believed.
constexpr double trial_states = 4000;
// Whatever its forecast, an order gets this share of the leader's work.
constexpr double order_doubt = 64;
// A few milliseconds.
constexpr std::size_t first_beam_steps = 100'000;
// A better order is sought for this share of the expected work.
constexpr double steps_per_beam_step = 12;
// Beyond this, orders hardly improve.
constexpr std::size_t widest_beam = 1 << 12;
// It may rise so much while the work doubles; on grids it rises less.
constexpr double steady_forecast = 1.3;
// The share of the steps after which the states stop growing.
constexpr double usual_peak = 0.6;
// Long clauses stay open, and keep the states apart, for longer.
constexpr double late_peak = 0.85;
// Days.
constexpr double hopeless_steps = 1e13;
// Of the remaining steps; the rest is interpolated.
constexpr std::size_t forecast_points = 256;

// --- Unions

// A truth table of 64 words for each clause costs about one branch.
constexpr int union_table_width = 12;

// --- Cliques

// They give at most 3^(32/3) leaves: milliseconds, between two pauses.
constexpr int few_candidates = 32;
// In a sparse graph one vertex is less work than a node of the search.
constexpr unsigned vertices_at_once = 16;

// --- Groups and congruences

// Beside its key: a hash node, generators and a conjugator.
constexpr std::size_t bytes_per_subgroup = 128;
// A tally by size is cleared and read every few ms.
constexpr std::size_t most_tallied_pairs = 1 << 14;

// --- Contexts

// Columns of bits then take at most twice the lists' room.
constexpr std::size_t column_words_per_cross = 2;
// Eight megabytes are always there.
constexpr std::size_t free_column_words = 1 << 20;
// A cross is read twice, and each time a word is changed.
constexpr std::size_t words_per_cross = 4;
// The best on dense data; a table then stays in the first-level cache.
constexpr int tabled_candidates = 12;
// Supports take 32 bits a set, and so about double a table.
constexpr int weighed_candidates = 11;
// With fewer, sorting the objects for a key costs more than hits save.
constexpr int cached_candidates = 19;
// Threads then seldom meet at the counters of progress.
constexpr double reported_share = 1e-5;
// Fewer have at most seven terms, which cost about as much as a key.
constexpr std::size_t cached_edges = 4;
// Enough rules to outweigh handing a task to a thread.
constexpr unsigned itemsets_per_task = 256;
// Python then answers Ctrl-C without a noticed delay.
constexpr std::chrono::milliseconds longest_call{20};

}  // namespace ck::tuning
