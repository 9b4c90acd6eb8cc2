// The sections of the benchmark. Each prints one or two tables.
#pragma once

#include "peers/samples.hpp"

namespace contourmatch::tools::peers {

void run_distance(Samples& samples);
void run_convex(Samples& samples);
void run_extract(Samples& samples);
void run_pose(Samples& samples);
void run_match(Samples& samples);
void run_certify(Samples& samples);
void run_find(Samples& samples);
void run_kit(Samples& samples);
void run_tilt(Samples& samples);
void run_inspect(Samples& samples);
void run_search(Samples& samples);

}  // namespace contourmatch::tools::peers
