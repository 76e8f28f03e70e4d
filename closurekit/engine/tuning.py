"""Every tuned number of the Python engine, with its reason. They change speed, and never a count."""

# Waiting and taking turns
TICK = 0.02  # seconds between looks at the clock and at Ctrl-C: unnoticed, and under 1% of the work
STEP_TICK = 0.002  # where steps are counted: a search that has spent them waits until it is looked at
ITEMS_BETWEEN_CHECKS = 16  # a look at the clock costs about one short step, and a long step is milliseconds
STEP_SECONDS = 4e-8  # about one look-up in a hash table, which is what the kernel counts as a step
TURN_STEPS = 500_000  # the first route's head start, and each allowance: about one tick
LEAD = 1.25  # a route keeps its turn until it is so far ahead; changing over loses nothing
UNLIKELY_HANDICAP = 16  # an unlikely route then costs the likely one 6%
RECOUNT_HANDICAP = 4  # for samples: 100 draws cost a route without a diagram at least so many counts
RIVALS_SHARE = 1 / 3  # of a forecast; routes mostly differ by far more, or else it hardly matters which wins
FORECAST_DOUBT = 20  # whatever its own forecast says, a route gets 5% of the time
REPORT_SECONDS = 0.09  # between calls of the progress callback
SAVE_SECONDS = 0.25  # between writes of a checkpoint, each of which waits for the disk
UNSAVED_SECONDS = 2  # before a note on routes that a checkpoint does not keep; most counts have ended by then
ASIDE_SHARE = 0.2  # of the time so far, for the small sizes: a tenth of a time limit, or four seconds
SIZES_A_STEP = 8  # each count of small sizes goes an eighth further than the last; a size may double the time
ADVICE_SECONDS = 20  # by then every route has had turns enough to show its pace
LONG_RUN_SECONDS = 600  # longer than anyone watches a progress bar
FIRST_PAUSE = 0.8  # seconds; progress appears after the first second, and needs one pause by then
PAUSE_GROWTH = 0.5  # times the root of the seconds so far, between pauses: half a minute after an hour
WIND_UP_SECONDS = 0.5  # for a stopped count to tell what it has found; Ctrl-C still seems prompt
PROGRESS_POINTS = 1000  # that are kept to judge the pace; thinning them out changes little
TELLING_SHARE = 1e-4  # less progress than this is noise, and gives no time left
MOST_THREADS = 1024  # more than any one machine has cores
CONNECT_SECONDS = 10  # a scheduler that is there answers far sooner
FETCH_SECONDS = 0.5  # for a worker's result, before the clock is looked at again
ROLL_CALL_SECONDS = 1  # between looks at the workers, each of which is a round trip
WORKER_PATIENCE = 3  # seconds without a worker before a note; those of a local cluster are there at once

# Dealing cubes to workers
SHORTEST_STRETCH = 0.04  # seconds that a worker counts before it reports: two round trips to a scheduler
LONGEST_STRETCH = 60  # seconds; a worker that dies loses no more
STRETCH_SHARE = 1 / 8  # of the time so far
STRETCH_GROWTH = 0.25  # times the root of the seconds so far, which keeps the last wait of a long run short
HALVING_SAMPLES = 32  # tell the share of members with an element to within about a tenth
FAN_OUT = 16  # cubes that a worker brings back for idle ones; making them takes about one round trip

# Memory
DEFAULT_MEMORY = 768 << 20  # by default; the cache forgets what is old, so more seldom helps
DEFAULT_MEMORY_SHARE = 0.25  # of a small machine's memory; the input and the searches need the rest
DECISION_BYTES = 400  # a node of a decision diagram in Python, with the operation that made it
WORKER_SHARE = 0.55  # of a Dask worker's memory limit, which Dask takes as a warning sign at 0.6
LESSON_BYTES = 1 << 25  # of cache entries that wait to be sent, over all workers: several rounds for a few
CHUNK_CELLS = 1 << 19  # written out, a chunk of members then takes about a megabyte
CHUNK_SLACK = 16  # cutting a chunk means decoding it in Python, so it may be so much longer
ENCODED_WORDS = 1 << 16  # of a chunk that Python makes: some milliseconds of work
LONG_CHUNK_BYTES = 1 << 14  # spelling a shorter one takes less time than handing it to another thread
MOST_SPELLERS = 3  # threads; one thread lists the members, and keeps no more than these busy
ROW_PIECES = 64  # so many pieces of rows fill the memory; one that is split by sizes then still fits
SMALLEST_PIECE = 1 << 20  # bytes; each piece costs a few jobs of the kernel, which take as long as so much
MOST_KEPT = 100  # diagrams; each new one looks at all that are kept, and so many take it no noticeable time
QUICK_COUNT_SECONDS = 5e-4  # a count from a diagram takes nearly as long, so a quicker one needs none
REPEATED_COUNTS = 4  # of one problem, before it gets a diagram unasked; fewer are a total and a look at it
UNASKED_SHARE = 1 / 3  # of the time of those counts; all the tries that fail then add under half of it
UNASKED_BYTES = 64 << 20  # for such a diagram, over which a pass then takes some milliseconds
RESIDUE_BYTES = 1 << 20  # of weights or of sums in one job of the kernel: far more work than starting it
BRANCH_BYTES = 192  # times the square of the width: the copies of a dense formula along one branch
LEAST_BRANCH_BYTES = 8 << 20  # a search may always have so much, which is less than Python itself takes
BOUND_BITS = 61  # of the bounds that draws go by: the most whose sums and products the kernel can hold
SEED_WORDS = 8  # 256 bits for each batch of draws
SEEDS_AT_ONCE = 20_000  # each draw carries a generator of 2.5 kB

# Choosing among routes
WIDEST_TRUTH_TABLE = 14  # elements; an operation on its 2 kB takes a microsecond, and starting a search 200
MOST_TRUTH_TABLE_STEPS = 2000  # rules, facets or products: a few milliseconds of Python at most
CHAIN_SLACK = 6  # a group's chains have at most log2(order) steps; this admits near-groups too
FEW_FREE_ELEMENTS = 7  # with so few to add, the members are a small part of what rules would describe
MOST_RULES = 20_000_000  # of 200 bytes each in Python
LARGEST_RULED_ORDER = 40  # congruences need order^3 rules
SMALL_ALGEBRA = 64  # one machine word: rules are then cheap, and give fewer rows than Close-by-One
BROAD_CONTEXT = 20  # independent attributes: a million concepts, which take Close-by-One a tenth of a second
CONCEPTS_PER_PREMISE = 1 << 10  # a proper premise costs about so many concepts
WIDE_CONTEXT = 64  # attributes; with fewer, deriving each intent from its extent costs what the search saves
SHALLOW_INTENTS = 2  # a search for intents of so few attributes ends at once, however many there are
COMMON_SHARE = 0.7  # of the objects; sets of attributes that are so common are mostly closed
COMMON_ATTRIBUTES = 10  # they fill most of a truth table. Without them, meeting each concept is quicker
MOST_PREMISES = 1 << 22  # about a gigabyte
FEW_PARTS = 3  # whose union takes at most seven counts
MOST_DECISIONS = 300_000  # two seconds; a diagram that needs more mostly has a bad order, and grows on
DEEP_COMBINATION = 5  # alternations; with fewer, the cases are few, and each has the kernel's speed
MANY_OPERANDS = 20  # nested in turn; their cases then take longer than a decision diagram that gives up
SURELY_SMALL_BDD = 14  # elements, on which a decision diagram has at most a few thousand nodes
WIDEST_BDD = 400  # its operations recurse over the elements, in Python's stack
LONG_CLAUSES_PER_ELEMENT = 8  # beyond this, a sweep's states are mostly all different
MOST_CLAUSES_PER_ELEMENT = 48  # up to this they may still merge, as in the semilattice 12 x 12
WIDEST_PROMPT_SWEEP = 4000  # elements for which orders are found in a few ticks
WIDEST_BOUNDED = 1024  # beyond the kernel's machine words, bounds are weak and each branch is slow
WORTHWHILE_SHARE = 0.25  # of elements or clauses; a smaller saving is less than the contraction costs
CLAUSES_PER_VERTEX = 32  # admits triples in which a vertex lies up to five times
FEW_ROWS = 256  # saved rows that may each become a formula, at a millisecond for each pair
STEPS_PER_CELL = 10  # that Python takes to weigh a row both ways
BYTES_PER_STEP = 16  # twice the output that a search for rows is charged a step for
TRIAL_STEPS = 50_000_000  # two seconds; if its rows have not ended by then, they are probably many, and flow
TRIAL_EXTREMES_STEPS = 5_000_000  # a fifth of a second, in which a diagram may overtake a search for them
STEPS_PER_SOLVE = 500  # to call the SAT solver, beside one for each element and each propagation
CONFLICTS_BETWEEN_CHECKS = 1000  # the SAT solver then looks at the clock about fifty times a second
FEW_FILTERS = 8  # that each get a search of their own; with more, one search for all is mostly quicker
FEW_TESTED = 2000  # members that are each tested for being maximal: about a second
FEW_CLOSURE_STEPS = 3  # above the least member; each multiplies the closures by up to the number of elements
FEW_EXTREMES = 1 << 12  # candidates that are gathered before those which lie in others are first dropped
GROWTH = 4  # of work that is redone at a larger size; all the earlier attempts then cost a third of the last
CUBE_ELEMENTS = 64  # on which a search is split: enough parts for a cluster, and a short checkpoint
OVERTIME = 3  # times the interval between saves; a cube seldom takes so much longer than its neighbour
GLANCE = 0.15  # of that interval; a cube that is split for nothing then costs a few looks at tiny ones
FEW_PENDING_CLAUSES = 8  # Theorem 10 costs 2^8 terms then, no more than the rows that it may save

# Tables
TRIPLES_TRIED = 100  # a table that is not associative mostly fails on one of them, before any longer test
PROBED_FACTORS = 16  # whose 256 products show whether most are one of their factors
FEW_GENERATORS = 7  # a group that needs more has millions of subgroups, as (Z_2)^9 has
IMAGE_STEPS = 500_000  # products checked in the time that igraph takes to import
MOST_BASE_POINTS = 100  # generators whose images are tried, each three frames deeper in Python's stack

# Graphs, posets and complexes. A graph's density is the share of the pairs that are edges.
SPARSE_GRAPH = 0.2  # below this density, the maximal cliques are seldom more than the non-edges
DENSE_GRAPH = 0.5  # from here on the non-edges are fewer than the edges
REDUCIBLE_DEGREE = 12  # on average; a few branches then leave vertices that can be folded away
VERY_DENSE_GRAPH = 0.8  # on random graphs, branching with a cache draws level with Pivoter here
HOPELESS_GRAPH = 0.9  # beyond this, writing out the edges for Pivoter is not worth a try
FEW_NON_EDGES = 20_000  # those of 200 vertices; their clauses are written in a few milliseconds
MOST_NON_EDGES = 1_000_000  # 200 MB of clauses, for a route that is unlikely to win
FEW_FACES = 2_000_000  # that are listed in seconds, to find the facets of a skeleton among them
FEW_FACETS = 20_000  # of a join; from so many, the non-faces can still be found in a second
ORDER_PROBES = 32  # elements of a poset from which the share of comparable pairs is estimated
PROBED_PAIRS = 300_000  # a large poset gets fewer probes, so that they take a fraction of a second
WIDEST_SPLIT_COMPLEX = 1000  # in a wider one, fixing CUBE_ELEMENTS vertices leaves nearly all the work

# Contexts
RULE_BATCH_BYTES = 1 << 25  # half a million rules, which share the Python sets of their sides
FEW_CONCLUSIONS = 8  # covers are then found from below; with more, the kernel's search from above wins
# Between the rounds of a search for the best rules. On dense data, each takes many times as long as the last.
SUPPORT_STEP = 0.875
ROUNDS_HANDICAP = 16  # so they add about a sixteenth to the time of one pass over all rules
BASE_PAUSE_SHARE = 0.1  # of the time so far, between pauses: each copies and saves the whole base
STABILITIES_AT_ONCE = 16  # enough for all threads, and few to waste once the best are known

# Closure systems
REDUCED_AT_ONCE = 2000  # sets among which the irreducible ones are sought; the cost grows with the square
EXPLORATION_ALONE = 0.25  # seconds of its own work that nobody minds; only then are calls spent on a listing
LISTING_SHARE = 3  # times that own work; an exploration that is not done at once is seldom the quicker way
KNOWN_DERIVATIONS = 1 << 16  # that a test of a law remembers: a few megabytes
FEW_PAIRS_OF_ROWS = 100_000  # of a table; all are compared in less time than a round of checks takes
VIOLATIONS_KEPT = 8  # pairs of rows for each false dependency; more mostly refute the same ones
MOEBIUS_STEPS = 250_000_000  # about ten seconds, after which `structure` goes without the Möbius number
HINT_STEPS = 50_000_000  # about two seconds, for counts that only a note needs
FEW_RANKED = 50_000  # members that are compared with each other in about a second

# Groups
REFINEMENT_ROUNDS = 3  # of the colours of a table; further ones seldom tell more algebras apart
PROMPT_GRAPH = 3000  # vertices, on which bliss seldom takes longer than starting a process for it
POINTS_BETWEEN_CHECKS = 32  # of an orbit: a look at the clock costs as much as a small one of them
FEW_SWAPS = 24  # permutations of interchangeable elements that cost Burnside's lemma only five counts
PRODUCTS_A_POINT = 10  # that are searched for a transposition: in S_n about one in 2.5 sqrt(n) gives one
PRODUCT_CELLS = 500_000  # in all those products: a tenth of a second
MOST_GROUP_ELEMENTS = 50_000  # S_8 is listed in about a second
MOST_GROUP_CELLS = 50_000_000  # 400 MB of images
SMALL_GROUP = 500  # comparing with so many images is as quick as marking orbits, and needs no memory
MOST_MARKED = 5_000_000  # members that are remembered at once: about a gigabyte

# Verification. Other routes than that of the first count get so many seconds, and so many times its own time.
OTHER_ROUTES_SECONDS = 10  # nobody minds waiting so long for a better check of a number that is published
OTHER_ROUTES_FACTOR = 3  # if none finishes, the whole then takes about five times as long as a count

# Estimates. These were fitted to the tuning set of scripts/calibration, never to its held-out third.
EXACT_SHARE = 0.15  # of the time, for the exact count; taking it from the sampler adds 8% to its error
LONGEST_EXACT_TRY = 3  # seconds; a longer try would fill the counter's cache, so memory would grow with time
TRIAL_SHARE = 0.3  # of the sampler's time; a good order and guide gain far more than that
STAGES = 3  # of halving, which leave one of up to eight orders
TRIALS_A_STAGE = 3  # each guide is learnt from the particles that the last one has kept
JUDGED_TRIALS = 3  # the latest; the first of a stage still has the guide of a smaller trial
PLANNED_SHARE = 0.85  # of the time until a deadline, since a pace is only known roughly
EVEN_TIME_SHARE = 0.25  # is divided evenly among the terms of a sum, and the rest by their sizes
FEWEST_PARTICLES = 4  # so that a first descent ends soon even on thousands of elements
PARTICLE_GROWTH = 16  # from one descent to the next; a pace says little about a far larger population
PARTICLES_A_TEST = 32  # testing a leaf in Python costs about as much as the descent of so many particles
SHORTEST_DESCENT = 2e-4  # seconds that it takes to start a thread and to collect its result
DESCENT_BYTES = 32 << 20  # for each thread; more particles miss the processor's caches, and gain little
EXAMPLES_A_LEVEL = 512  # many times the eleven coefficients that are fitted to them
FEWEST_TEACHERS = 60  # particles; a guide that is learnt from fewer is worse than none
EXAMPLE_BYTES = 80  # the traits of a node and of its two sons
MOST_EXAMPLE_BYTES = 128 << 20  # for each thread: enough to learn a guide on 25,000 elements
PYTHON_PARTICLE_BYTES = 400  # a parent and a son, beside their elements
WIDEST_LOG_RATIO = 200  # of two weights, so that no chance of staying rounds to zero
RUNS = 16  # fewer give a weak bound and a poor variance, and more leave each too few particles
FEWEST_RUNS_FOR_INTERVAL = 12  # the standard errors below allow for the error in the variance of so many
WIDEST_SCATTER = 0.3  # of the runs, as a share of their mean; beyond it, one interval in seven missed
STANDARD_ERRORS = 3  # Student's t would be 2.1, but runs are skewed, and mostly fall a little short

# Projections
FEW_RESOLVENTS = 1000  # beyond one for each clause; so many leave the rules about as few as those given
