// Replays the fuzzers' seeds, so that their targets are built and run by every test run.
#include <filesystem>
#include <fstream>
#include <functional>
#include <map>
#include "catch.hpp"

#include "fuzz/targets.hpp"

namespace contourmatch::detail {
namespace {

TEST_CASE("Each fuzzer's seed is read, and each of its beginnings is read or refused") {
  const std::map<std::string, std::function<void(std::string)>> targets{
      {"dxf", fuzz_dxf}, {"svg", fuzz_svg},     {"exif", fuzz_exif}, {"json", fuzz_json},
      {"pnm", fuzz_pnm}, {"table", fuzz_table}, {"wkt", fuzz_wkt},   {"camera", fuzz_camera}};
  std::size_t seeds = 0;
  for (const auto& folder : std::filesystem::directory_iterator(DATASETS "/../tests/fuzz/seeds")) {
    const auto& target = targets.at(folder.path().filename());
    for (const auto& seed : std::filesystem::directory_iterator(folder)) {
      CAPTURE(seed.path());
      std::ifstream file(seed.path(), std::ios::binary);
      const std::string bytes(std::istreambuf_iterator<char>(file), {});
      CHECK_NOTHROW(target(bytes));
      ++seeds;
      for (std::size_t length = 0; length < bytes.size(); ++length) {
        try {
          target(bytes.substr(0, length));
        } catch (const InputError&) {
          // Any other exception fails the test.
        }
      }
    }
  }
  CHECK(seeds >= targets.size());
}

}  // namespace
}  // namespace contourmatch::detail
