// The experiments. Each throws Error if the methods that it compares disagree.
#pragma once

#include "bench/random_polygon.hpp"
#include "bench/table.hpp"

namespace contourmatch::tools::bench {

/// Tables I and II of Atallah, Ribeiro and Lifschitz (1991): one CMMR distance by each kernel.
Table disjoint_table(Random& random);
Table overlapping_table(Random& random);

/// One CMMR distance at a million vertices, on one thread and on `threads`.
Table parallel_table(Random& random, int threads);

/// A whole hull match, with the quadratic kernel and with the linear one in NLopt's loop.
Table matching_table(Random& random);

}  // namespace contourmatch::tools::bench
