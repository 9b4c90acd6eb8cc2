#include "labelled.hpp"

#include <opencv2/imgproc.hpp>
#include <set>

#include "contourmatch/distance.hpp"
#include "contourmatch/files.hpp"
#include "shape/box.hpp"

namespace contourmatch::fit {
namespace {

cv::Rect loose_box(const Shape& label, cv::RNG& random) {
  constexpr double most_slack = 0.08;
  const detail::Box box = detail::Box::around(label);
  const auto slack = [&] {
    const double x = random.uniform(0.0, most_slack) * box.size().x;
    return Point{x, random.uniform(0.0, most_slack) * box.size().y};
  };
  const Point low = box.low - slack();
  const Point high = box.high + slack();
  return {cv::Point(cvFloor(low.x), cvFloor(low.y)), cv::Point(cvCeil(high.x), cvCeil(high.y))};
}

double overlap(const Shape& a, const Shape& b) {
  constexpr int side = 800;
  const detail::Box box = detail::Box::around(a).joined(detail::Box::around(b));
  const auto mask_of = [&](const Shape& shape) {
    std::vector<std::vector<cv::Point>> rings;
    detail::for_each_path(shape, [&](const Path& ring, bool /*closed*/) {
      rings.emplace_back();
      for (const Point vertex : ring) {
        const Point place = side / box.longer_side() * (vertex - box.low);
        rings.back().emplace_back(cvRound(place.x), cvRound(place.y));
      }
    });
    cv::Mat1b mask = cv::Mat1b::zeros(side + 1, side + 1);
    cv::fillPoly(mask, rings, 1);
    return mask;
  };
  const std::array masks{mask_of(a), mask_of(b)};
  return 1.0 * cv::countNonZero(masks[0] & masks[1]) / cv::countNonZero(masks[0] | masks[1]);
}

}  // namespace

std::vector<Labelled> read_labelled(const std::filesystem::path& folder, ExtractOptions options,
                                    bool boxes) {
  const std::set<std::filesystem::path> paths(std::filesystem::directory_iterator(folder), {});
  cv::RNG random;
  std::vector<Labelled> pictures;
  for (const std::filesystem::path& path : paths) {
    const auto label_path = std::filesystem::path(path).replace_extension(".wkt");
    if (path != label_path && paths.contains(label_path)) {
      Shape label = read_file(label_path).outline;
      options.box = boxes ? std::optional(loose_box(label, random)) : std::nullopt;
      pictures.push_back({std::move(label),
                          std::make_unique<detail::Extractor>(read_file(path).picture, options)});
    }
  }
  if (pictures.empty()) {
    throw InputError(folder.string() + ": no picture has a .wkt file of the same name beside it");
  }
  return pictures;
}

Agreement agreement_of(const Shape& found, const Shape& label) {
  if (found.empty()) {
    return {};
  }
  const double size = norm(detail::Box::around(label).size());
  const double stray = distance(found, label, {.threads = 1}).a_to_b / size;
  const double shared = overlap(found, label);
  const auto is_near = [&] {
    const Distance most = distance(found, label, {.metric = Metric::hd95, .threads = 1});
    return std::max(most.a_to_b, most.b_to_a) <= 0.02 * size;
  };
  const bool is_right = stray <= 0.03 && (shared >= 0.9 || is_near());
  return {is_right, ((is_right ? 1 : 0) + 2 * shared / (1 + std::pow(stray / 0.04, 2))) / 3};
}

}  // namespace contourmatch::fit
