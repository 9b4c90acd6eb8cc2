// contourmatch_peers: contourmatch against what its users would otherwise run, on one thread.
#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <algorithm>
#include <array>
#include <cstdio>
#include <opencv2/core.hpp>

#include "bench/table.hpp"
#include "peers/rivals.hpp"
#include "peers/sections.hpp"

namespace contourmatch::tools::peers {
namespace {

struct Section {
  const char* name;
  void (*run)(Samples&);
};

constexpr std::array sections{Section{"distance", run_distance}, Section{"convex", run_convex},
                              Section{"extract", run_extract},   Section{"pose", run_pose},
                              Section{"match", run_match},       Section{"certify", run_certify},
                              Section{"find", run_find},         Section{"kit", run_kit},
                              Section{"tilt", run_tilt},         Section{"inspect", run_inspect},
                              Section{"search", run_search}};

int run(int argc, char** argv) {
  CLI::App app("Times contourmatch against GEOS, Boost.Geometry, OpenCV's recipes and ICP.");
  std::vector<std::string> names(sections.size());
  std::ranges::transform(sections, names.begin(), &Section::name);
  std::vector<std::string> chosen;
  Settings settings;
  app.add_option("sections", chosen, "What to run; by default all")->check(CLI::IsMember(names));
  app.add_option("--folder", settings.folder, "Silhouettes to use in place of generated parts")
      ->check(CLI::ExistingDirectory);
  app.add_option("--count", settings.count, "Cases for each table")
      ->check(CLI::Range(1, 100'000))
      ->capture_default_str();
  app.add_option("--seed", settings.seed, "Of everything random")->capture_default_str();
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? 0 : 2;
  }

  cv::setNumThreads(0);
  const bench::Setting here = bench::setting_here(settings.seed);
  fmt::print("CPU {}, SIMD target {}, {}, one thread\n", here.cpu, here.simd, here.compiler);
  fmt::print("GEOS {}, Boost {}, OpenCV {}, nanoflann {}\n", geos_version(), boost_version(),
             CV_VERSION, nanoflann_version());
  fmt::print("Seed {}, shapes {}\n", settings.seed,
             settings.folder.empty() ? "generated" : "from " + settings.folder.string());
  for (const Section& section : sections) {
    if (chosen.empty() || std::ranges::count(chosen, section.name) > 0) {
      // A section meets the same cases alone as among the others.
      Samples samples(settings);
      section.run(samples);
    }
  }
  return 0;
}

}  // namespace
}  // namespace contourmatch::tools::peers

int main(int argc, char** argv) {
  try {
    return contourmatch::tools::peers::run(argc, argv);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "contourmatch_peers: %s\n", error.what());
    return 2;
  }
}
