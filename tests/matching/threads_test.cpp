// These reach the parallel loops, so that ThreadSanitizer sees them.
#include <opencv2/core/utility.hpp>

#include "catch.hpp"
#include "contourmatch/error.hpp"
#include "contourmatch/find.hpp"
#include "contourmatch/match.hpp"
#include "shapes.hpp"

namespace contourmatch::test {
namespace {

/// Keeps OpenCV on the calling thread, as ThreadSanitizer cannot see how its pool synchronises.
class SerialOpenCv {
 public:
  SerialOpenCv() { cv::setNumThreads(1); }
  SerialOpenCv(const SerialOpenCv&) = delete;
  SerialOpenCv& operator=(const SerialOpenCv&) = delete;
  ~SerialOpenCv() { cv::setNumThreads(previous_); }

 private:
  int previous_ = cv::getNumThreads();
};

TEST_CASE("A search by edges gives one pose on any number of threads", "[threads]") {
  const SerialOpenCv serial;
  cv::RNG random(7);
  const Model model(prepare(synthetic::render_board({{"R47", Pose::from_degrees(0, {69.5, 29.5})}},
                                                    {140, 60}, 0, random)));
  const Picture scene = prepare(synthetic::render_board(
      {{"R47", Pose::from_degrees(-127.3, {250.4, 160.7})}}, {420, 300}, 14, random));
  CHECK(find(model, scene, {.method = Method::edges, .threads = 3}).at(0).pose ==
        find(model, scene, {.method = Method::edges, .threads = 1}).at(0).pose);
}

TEST_CASE("A distance between large shapes is the same on any number of threads", "[threads]") {
  // So many vertices are indexed on two threads, and measured in several chunks or stretches.
  const Shape a = disc(100, 20'000);
  const Shape b = Pose::from_degrees(1, {60, 5}) * disc(90, 21'000);
  for (DistanceOptions options :
       {DistanceOptions{}, {.metric = Metric::rms}, {.filled = true}, {.hull = true}}) {
    options.threads = 1;
    const double alone = distance(a, b, options).value;
    options.threads = 3;
    CHECK(distance(a, b, options).value == alone);
  }
}

TEST_CASE("A match refuses a negative number of threads") {
  CHECK_THROWS_AS(match(rectangle(3, 2), rectangle(3, 2), {.threads = -1}), OptionError);
}

}  // namespace
}  // namespace contourmatch::test
