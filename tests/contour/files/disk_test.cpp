#include <sys/resource.h>
#include <unistd.h>

#include <array>
#include <filesystem>
#include <fstream>
#include <iterator>
#include <opencv2/core.hpp>
#include <string>
#include "catch.hpp"

#include "contourmatch/files.hpp"
#include "files/encoders.hpp"
#include "files/write_whole.hpp"

namespace contourmatch::testing {
namespace {

namespace fs = std::filesystem;

struct Folder {
  Folder() { fs::create_directory(path); }
  ~Folder() {
    std::error_code ignored;
    fs::remove_all(path, ignored);
  }

  std::ptrdiff_t count() const { return std::distance(fs::directory_iterator(path), {}); }

  fs::path path = fs::temp_directory_path() / ("contourmatch-files-" + std::to_string(getpid()));
};

std::string content(const fs::path& path) {
  std::string text;
  std::getline(std::ifstream(path), text, '\0');
  return text;
}

const Shape triangle_shape = Shape::from_ring({{0, 0}, {4, 0}, {0, 3.5}});
const Shape holed_shape{.polygons = {{{{{0, 0}, {9, 0}, {0, 9}}, {{1, 1}, {2, 1}, {1, 2}}}}}};

TEST_CASE_METHOD(Folder, "the extension chooses the format that is written") {
  for (const char* name : {"a.wkt", "a.GeoJSON", "a.json", "a.csv"}) {
    write_shape(path / name, triangle_shape);
    CHECK((read_shape(path / name) == triangle_shape));
  }
  write_shape(path / "a.svg", holed_shape);
  CHECK_THAT(content(path / "a.svg"),
             ContainsSubstring("M0 0L9 0L0 9ZM1 1L2 1L1 2Z") && ContainsSubstring("evenodd"));
}

TEST_CASE_METHOD(Folder, "a shape that cannot be written leaves no file") {
  CHECK_THROWS_AS(write_shape(path / "a.csv", holed_shape), OptionError);
  CHECK_THROWS_AS(write_shape(path / "a.dwg", triangle_shape), OptionError);
  CHECK_THROWS_AS(write_shape(path / "a.wkt", Shape()), InputError);
  CHECK_THROWS_AS(write_shape(path / "a.wkt", Shape::from_points({{NAN, 0}})), InputError);
  CHECK_THROWS_WITH(write_shape(path / "no" / "a.wkt", triangle_shape),
                    ContainsSubstring("a.wkt") && ContainsSubstring("folder does not exist"));
  CHECK(count() == 0);
}

TEST_CASE_METHOD(Folder, "a failed write keeps the old file") {
  detail::write_whole(path / "a", "old");
  rlimit before{};
  getrlimit(RLIMIT_FSIZE, &before);
  const rlimit small{8, before.rlim_max};
  setrlimit(RLIMIT_FSIZE, &small);
  bool refused = false;
  try {
    detail::write_whole(path / "a", "more than there is room for");
  } catch (const FileError&) {
    refused = true;
  }
  setrlimit(RLIMIT_FSIZE, &before);
  CHECK(refused);
  CHECK(content(path / "a") == "old");
  CHECK_THROWS_AS(detail::write_whole(path, "over a folder"), FileError);
  CHECK(count() == 1);
}

TEST_CASE_METHOD(Folder, "a write follows links and keeps permissions") {
  fs::create_symlink("target", path / "link");
  detail::write_whole(path / "link", "first");
  const fs::perms private_file = fs::perms::owner_read | fs::perms::owner_write;
  fs::permissions(path / "target", private_file);
  detail::write_whole(path / "link", "second");
  CHECK(fs::is_symlink(path / "link"));
  CHECK(content(path / "target") == "second");
  CHECK(fs::status(path / "target").permissions() == private_file);

  fs::create_symlink("loop", path / "loop");
  CHECK_THROWS_AS(detail::write_whole(path / "loop", "text"), FileError);
}

TEST_CASE("a pipe is written to and read from directly") {
  std::array<int, 2> ends{};
  REQUIRE(pipe(ends.data()) == 0);
  detail::write_whole("/dev/fd/" + std::to_string(ends[1]), "POINT (1 2)");
  close(ends[1]);
  CHECK((read_shape("/dev/fd/" + std::to_string(ends[0])) == Shape::from_points({{1, 2}})));
  close(ends[0]);
}

TEST_CASE_METHOD(Folder, "a picture is told by its content, and gives its outline") {
  cv::Mat picture(40, 50, CV_8UC1, cv::Scalar(0));
  picture(cv::Rect(10, 10, 20, 20)) = 255;
  detail::write_whole(path / "really-a-png.csv", detail::encode_png(picture));
  CHECK(read_shape(path / "really-a-png.csv").area() == Approx(400).epsilon(0.01));
}

TEST_CASE_METHOD(Folder, "every error in reading names the file") {
  detail::write_whole(path / "blank.png", detail::encode_png(cv::Mat::zeros(20, 20, CV_8UC1)));
  detail::write_whole(path / "typo.csv", "0,0\n1,O\n");
  CHECK_THROWS_WITH(read_shape(path / "blank.png"),
                    ContainsSubstring("blank.png: the picture is blank"));
  CHECK_THROWS_WITH(read_file(path / "typo.csv"), ContainsSubstring("typo.csv: line 2"));
  CHECK_THROWS_WITH(read_file(path / "missing.png"),
                    ContainsSubstring("missing.png: cannot be read"));
  CHECK_THROWS_AS(read_file(path), FileError);
}

}  // namespace
}  // namespace contourmatch::testing
