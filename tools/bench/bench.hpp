// `contourmatch bench`: the convex kernels against the quadratic algorithm, on this computer.
#pragma once

#include <filesystem>
#include <optional>

namespace contourmatch::tools {

struct BenchOptions {
  bool json = false;                          ///< One JSON object a row, in place of the tables.
  std::optional<std::filesystem::path> plot;  ///< Where to draw the times, as a log-log SVG.
  unsigned seed = 1;                          ///< Of the random polygons.
  int threads = 0;                            ///< For the parallel row alone; 0 for all cores.
};

/// Prints the tables to standard output and returns the exit status. Throws contourmatch::Error if
/// the kernels disagree or the plot cannot be written.
int run_bench(const BenchOptions& options);

}  // namespace contourmatch::tools
