#include "bench/bench.hpp"

#include "bench/tables.hpp"
#include "files/write_whole.hpp"
#include "report/console.hpp"
#include "support/parallel.hpp"

namespace contourmatch::tools {

int run_bench(const BenchOptions& options) {
  detail::validate_threads(options.threads);
  const bench::Setting setting = bench::setting_here(options.seed);
  if (!options.json) {
    print(as_text(setting));
  }
  const auto show = [&](bench::Table table) {
    print(options.json ? as_json(table, setting) : as_text(table));
    return table;
  };
  bench::Random random(options.seed);
  const std::vector plotted{show(bench::disjoint_table(random)),
                            show(bench::overlapping_table(random))};
  show(bench::matching_table(random));
  show(bench::parallel_table(random, options.threads));
  if (options.plot) {
    detail::write_whole(*options.plot, as_svg(plotted));
  }
  return 0;
}

}  // namespace contourmatch::tools
