#include "bench/bench.hpp"

#include <memory>

#include "cli/flags.hpp"
#include "command/commands.hpp"
#include "input/paths.hpp"
#include "report/console.hpp"

namespace contourmatch::tools {
namespace {

struct BenchArguments {
  std::string plot;
  int seed = 1;
};

Status bench_with(const BenchArguments& arguments, const Common& common) {
  BenchOptions options{.json = common.json,
                       .seed = static_cast<unsigned>(arguments.seed),
                       .threads = common.threads};
  if (!arguments.plot.empty()) {
    check_output(arguments.plot, {}, "--plot");
    if (extension_of(arguments.plot) != ".svg") {
      throw OptionError(arguments.plot + ": --plot draws SVG; end it in .svg");
    }
    options.plot = arguments.plot;
  }
  const auto status = static_cast<Status>(run_bench(options));
  print("");  // Throws if the tables could not be written.
  return status;
}

}  // namespace

Subcommand bench_command(const Common& common) {
  const auto arguments = std::make_shared<BenchArguments>();
  return {.name = "bench",
          .summary = "Time the linear convex kernels against the quadratic algorithm",
          .groups = {{"Flags",
                      {flag("plot", "FILE", arguments->plot, "Draw the times as a log-log SVG"),
                       flag("seed", "N", arguments->seed,
                            "Of the random polygons. The default is 1")}}},
          .examples = {{"The tables of the 1991 paper, on this computer", "--plot times.svg"}},
          .run = [arguments, &common] { return bench_with(*arguments, common); }};
}

}  // namespace contourmatch::tools
