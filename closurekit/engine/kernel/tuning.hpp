// Every tuned number of the kernel, with its reason. They change speed and the shape of rows, never a count.
// The arguments of Signal::check are not among them: those only say how many steps some work is.
#pragma once

#include <array>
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

// Longer clauses all count as little as one of this length, which is next to nothing.
constexpr int longest_scored_clause = 24;

// A branch of dense formulas on so many elements takes three megabytes.
constexpr int always_room_for_dense = 256;

// --- Threads

// Searches that do not recurse over elements need far less, and unused room costs no memory.
constexpr std::size_t stack_bytes = std::size_t{32} << 20;
// The frames of one branch of the counter, with room to spare.
constexpr std::size_t stack_bytes_per_element = 4096;
// A thread's own variables need three allocations, which take a page each when the address space is short.
constexpr std::size_t thread_storage_bytes = 64 << 10;
// An idle worker looks so often into each queue before it sleeps; most forks come sooner.
constexpr std::size_t idle_rounds = 64;
// About what waking a thread costs.
constexpr std::chrono::microseconds idle_sleep{100};
// For progress reports: the first of n sons gets about this many n-ths of a node's work.
constexpr double first_sons_share = 3;

// --- Streams

// Whoever reads the output spends some nanoseconds on each word, and again in each pass over a diagram.
constexpr std::size_t words_per_step = 2;
// The first output then comes at once, and other threads soon have subtrees.
constexpr std::chrono::microseconds first_stretch{100};
// Stretches grow to 6 ms, beside which the lock costs nothing.
constexpr int stretch_doublings = 6;
// A look at the clock costs as much as a small expansion.
constexpr unsigned expansions_per_look = 16;

// Half a megabyte stays in the second-level cache.
constexpr std::size_t chunk_words = 1 << 17;
// Lets threads work 32 chunks ahead of the reader.
constexpr std::size_t unread_words = 1 << 22;

// --- Component caching

// Up to this width, looking for a thin order costs more than branching.
constexpr int always_dense = 32;
// A truth table of eight blocks is cheaper than the search for a smaller cover.
constexpr int always_covered = 11;
// A smaller formula is counted before another thread could take it.
constexpr int least_forked_width = 28;
// Smaller formulas gain too few cache hits to pay for a fixed order.
constexpr int least_orbit_width = 48;
// A larger one would bind the search for too long.
constexpr int largest_orbit = 24;
// Below this, refining ties costs more than the hits save.
constexpr int least_singled_width = 40;
// Enough for a base of the symmetric group on eight points. More cost time and find few more hits.
constexpr int singled_elements = 8;
// One round after each leaves ties that shuffled input settles in different ways.
constexpr int rounds_after_singling = 2;
// Of the best score: near enough for the place in the formula to decide.
constexpr double good_score = 0.9;
// A smaller formula is a few truth tables, which samples count again sooner than they would find it.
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

// Formulas from this width on are rare enough to share one account.
constexpr int widest_account = 127;
// Old savings are forgotten beyond this, so that a cache which stops paying is soon left.
constexpr std::int64_t most_cache_balance = 4 * cache_credit;
// A limit on the zeros that demands less than this part of the elements prunes too little to keep.
constexpr int spared_ones_share = 4;
// For progress reports: a son's work grows about as this power of its largest part.
constexpr int work_exponent = 5;
// With more parts, counting the small ones again costs samples what dividing by them saves.
constexpr std::size_t most_divided_parts = 8;
// Threads then seldom wait for one lock. It must be a power of two.
constexpr std::size_t cache_shards = 64;
// In a smaller cache, a shard would have no room for a large formula.
constexpr std::size_t least_sharded_bytes = std::size_t{32} << 20;
// Entries that wait for other workers take at most 8 MB.
constexpr std::size_t most_shared_words = 1 << 20;

// --- Diagrams

// A pass takes a few nanoseconds for a node.
constexpr std::uint32_t nodes_per_step = 8;
// Some microseconds, beside which a look at the signal costs nothing.
constexpr std::uint32_t nodes_per_check = 1024;
// Of two machine words, in long arithmetic.
constexpr std::size_t products_per_step = 32;
// So many long numbers share the work on the product of the moduli, and stay in the first-level cache.
constexpr std::size_t numbers_at_once = 8;
// While a diagram grows it needs no values for passes, which are over half of what it is charged with.
constexpr std::size_t memory_per_memo = 2;
// They need little: their memo is lossy, and a lost entry costs a few nodes.
constexpr std::size_t memory_per_tables = 16;
// Parts of this size are quicker to tabulate than to search, and their diagrams are not much larger.
constexpr int tabled_elements = 10;
// A part is copied, split and looked up, whatever its size.
constexpr std::size_t steps_per_part = 16;
// The links of a formula on machine words grow with the square of its width, and a thin one needs few.
constexpr int widest_thin_dense = 128;
// Words of truth tables that are remembered; these stay in the last-level cache.
constexpr std::size_t known_words = 1 << 16;

// --- Bucket elimination

// A longer clause becomes an element of its own. Which limit gives the thinner order depends on the formula.
constexpr std::array<std::size_t, 2> longest_bucket_clauses{8, 3};
// Beside its value: a state, its slots, and room for growth.
constexpr std::size_t factor_entry_bytes = 64;
// A step is about sixteen words of arithmetic, and a product goes over them several times.
constexpr std::size_t factor_bytes_per_step = 32;
// For each state of a bag, at a guess; the race measures the true pace.
constexpr double steps_per_state = 4;
// Factors of 64 entries leave nothing for a better order to gain.
constexpr std::size_t thin_enough = 6;
// The search for an order then takes about a tenth of the time.
constexpr double planning_steps_per_state = 0.1;
// A tenth of a second. Beyond that, a case gains more than a better order.
constexpr double most_planning_steps = 2e6;
// Scores are raised by up to this share, so that the orders differ.
constexpr double order_noise = 0.5;
// They tell a bag's states to within about a tenth.
constexpr int estimating_paths = 16;
// Between the 1 of a free element and the next to nothing of one in a chain.
constexpr double bits_per_open_place = 0.6;
// For each element. With fewer, planning two cases and summing their thin parts costs more than it saves.
constexpr double least_conditioned_states = 100;
// Within the counter: a few milliseconds, whatever branching would take.
constexpr double cheap_states = 1 << 17;
// Wider bags have more states than that, unless in an order, and the search for them would slow every branch.
constexpr std::size_t widest_inner_bucket = 30;
// For each literal. Such factors take about as long as their plan, so plain branching gets no trial.
constexpr double prompt_states = 16;
// With wider bags than this share of the elements, branching finds components sooner.
constexpr int elements_per_neighbour = 6;

// --- Inclusion and exclusion

// On average. Shorter clauses become units after a few branches, which is quicker.
constexpr std::size_t shortest_excluded_clause = 4;

// Long clauses mostly clash, so far fewer than 2^40 terms.
constexpr std::size_t most_excluded_clauses = 40;
// A million terms cost less than the search for an order.
constexpr std::size_t surely_few_clauses = 20;
// A row of binomials costs so many passes of additions.
constexpr std::size_t horner_steps_per_term = 128;

// --- Rows

// A split of a wide formula is cheap, and so many still take under a millisecond.
constexpr int splits_per_expansion = 256;
// What a cell scores for each clause that holds it: short clauses count most, and long ones still a little.
constexpr int cell_points(int clause_length) { return (1 << 12) + (1 << 20) / (clause_length + 8); }
// A table by number is used while at least one number in so many occurs.
constexpr unsigned sparsest_numbers = 8;

// A smaller formula has too few rows to pay for renumbering its elements.
constexpr int least_narrowed_width = 10;
// Nodes without a row after which the counter is asked about sizes.
constexpr int first_patience = 256;
// Bounds the delay of one such question to some milliseconds.
constexpr int last_patience = 1 << 16;
// Those counts are short, and need little.
constexpr std::size_t size_test_cache = std::size_t{32} << 20;

// --- Searches that meet sets one by one

// A node of the search for intents then gives way to the stream's clock often enough.
constexpr int candidates_per_expansion = 64;

// A subtree of at most 2^14 concepts is not worth sharing out.
constexpr std::size_t one_word_depth = 14;
// A cross in a list is read several times, and at a random place; words are read in a row.
constexpr double words_per_listed_cross = 8;
// The shortest edges come first, so later ones seldom win.
constexpr std::size_t edges_compared = 32;
// Enough elements to find a small step where there are many.
constexpr unsigned chain_tries = 256;

// --- Facets

// What one facet's intersections cost, in cells of a truth table.
constexpr std::size_t table_cells_per_facet = 2048;
// Fewer facets have at most seven intersections, which beat any truth table.
constexpr std::size_t least_tabled_facets = 4;
// With more facets, their intersections in pairs cost more than a split by vertices.
constexpr std::size_t facets_per_squared_size = 2;
// A wider complex is dealt out in about so many tasks, since each of its vertices is little work.
constexpr std::size_t most_facet_tasks = 4096;
// Beyond so many shared vertices, masks of one word are quicker than sorting.
constexpr std::size_t most_sorted_overlaps = 256;

// --- Contraction

// What each element reaches then takes 32 MB in all.
constexpr int widest_transitive = 1 << 14;
// For each literal, in a round. A formula with nothing redundant then loses about as long as it took to read.
constexpr std::int64_t subsumption_steps = 64;
// Between the rounds, elements are forced and merged. The later ones find next to nothing.
constexpr int subsumption_rounds = 4;

// --- Extreme and heaviest sets

// A pair of nodes, its slots and its result, with room for growth.
constexpr std::size_t extreme_entry_bytes = 48;
// A vertex with more neighbours seldom has few heavy independent sets among them.
constexpr std::size_t most_struction_neighbours = 8;
// For each vertex and each end of an edge, in the copies of a graph that a branch holds.
constexpr std::size_t branch_item_bytes = 32;

// --- Sweep

// A longer clause takes one slot, so it counts as one vertex.
constexpr std::size_t longest_clique_clause = 3;
// Rows, columns and diagonals are the usual directions.
constexpr int clique_starts = 3;
// Pairs of elements, whose table then takes 32 MB.
constexpr std::size_t most_consequences = 1 << 26;
// Likely to include each direction of a box.
constexpr int linear_extensions = 8;
// For each order, before its forecast is believed.
constexpr double trial_states = 4000;
// Whatever its forecast, an order gets this share of the leader's work.
constexpr double order_doubt = 64;
// A few milliseconds.
constexpr std::size_t first_beam_steps = 100'000;
// About twice what a step of the beam costs, so that a better order gets at most half of the expected time.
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
// A forecast then costs a fraction of the work between two.
constexpr double states_per_forecast = 1000;
// Early forecasts are wild, so no sweep is given up on one.
constexpr double states_before_despair = 64 * trial_states;
// All the narrower beams together then cost a third of the last.
constexpr std::size_t beam_growth = 4;
// A wider beam may take so many steps for each state so far, in case the forecast is far too high.
constexpr double beam_steps_per_state = 2;
// Up to this average degree, as in a cubic lattice, a graph has no cliques to speak of.
constexpr std::size_t least_clique_degree = 6;
// Their sons keep the memory busy, and stay in the first-level cache.
constexpr std::size_t prefetched_states = 64;
// The arithmetic on one state costs less than a look at the signal.
constexpr std::size_t states_per_check = 256;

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
// The best on dense data; a truth table then stays in the first-level cache.
constexpr int tabled_candidates = 12;
// Supports take 32 bits a set, and so about double a truth table.
constexpr int weighed_candidates = 11;
// With fewer, sorting the objects for a key costs more than hits save.
constexpr int cached_candidates = 19;
// Threads then seldom meet at the counters of progress.
constexpr double reported_share = 1e-5;
// Fewer have at most seven terms, which cost about as much as a key.
constexpr std::size_t cached_edges = 4;
// More sons than this are halved, so that threads can share a long row of small subtrees.
constexpr std::size_t columns_per_task = 64;
// Its support is counted sooner than it is looked up whether its attribute is wanted.
constexpr std::size_t words_of_a_short_column = 8;
// Squeezing a column costs some passes over it, and each later column of the same table then saves one.
constexpr std::size_t columns_worth_squeezing = 6, squeezing_gain = 3;
// So many supports cost about as much as the table of their rarest attribute.
constexpr unsigned long_run = 3;
// Python then answers Ctrl-C without a noticed delay.
constexpr std::chrono::milliseconds longest_call{20};
// A look at the clock costs as much as a small set.
constexpr int sets_per_look = 8;
// A thread that waits for another's branch notices a pause after so long.
constexpr std::chrono::milliseconds wait_for_a_branch{5};
// Each has a lock, and emptying a full one loses only this part of the memo.
constexpr std::size_t memo_shelves = 16;
// The map's node and bucket, and three allocations.
constexpr std::size_t memo_entry_bytes = 160;

// --- Estimates. These were fitted to the tuning set of scripts/calibration, never to its held-out third.

// Of the particles, this part is spread evenly over the strata, in case the guide is wrong.
constexpr double even_share = 0.25;
// Of the rest, this part is spread evenly over the sizes, if those matter. The largest sizes need no more.
constexpr double share_for_sizes = 0.5;
// A population is thinned to this part of its limit, so that a few levels pass before the next time.
constexpr double kept_share = 0.7;
// Far below any share that matters, and far above the smallest double.
constexpr double least_share = 1e-100;
// Each round lets the particles that stay surely pass on their surplus; after a few, little is left.
constexpr int thinning_rounds = 8;
constexpr double filled_share = 0.9;
// A dead end has no logarithm. It counts as a node with e^3 times fewer members than was guessed.
constexpr double dead_end_penalty = 3;
// The slopes that a level suggests are shrunk as if this part of a further example suggested none. More makes
// the guide lag behind the levels, and less makes it follow noise.
constexpr double guide_ridge = 0.3;
// Features are counts, so one that varies by less than about 1 says nothing.
constexpr double guide_floor = 0.1;
// Greedy orders take a time that grows with the square of the width: a tenth of a second here.
constexpr unsigned widest_greedy_order = 20'000;
// For a clause that still lacks two elements, beside 1 for a clause that an element would complete.
constexpr double begun_clause_score = 0.01;

}  // namespace ck::tuning
