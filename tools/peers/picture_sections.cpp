// From pictures to outlines, and from pictures to a pose, against OpenCV's recipes.
#include <fmt/format.h>

#include "contourmatch/distance.hpp"
#include "contourmatch/extract.hpp"
#include "contourmatch/match.hpp"
#include "peers/contest.hpp"
#include "peers/rivals.hpp"
#include "peers/sections.hpp"

namespace contourmatch::tools::peers {
namespace {

constexpr std::array looks{synthetic::Look::clean, synthetic::Look::camera};

Pose our_pose(const cv::Mat1b& moving, const cv::Mat1b& fixed) {
  return match(extract(moving).shape, extract(fixed).shape).pose;
}

struct Recipe {
  const char* name;
  Pose (*pose)(const cv::Mat1b&, const cv::Mat1b&);
};

constexpr std::array recipes{Recipe{"contourmatch", our_pose}, Recipe{"moments", pose_by_moments},
                             Recipe{"minAreaRect", pose_by_min_area_rect},
                             Recipe{"ICP from 36 starts, polished", pose_by_icp},
                             Recipe{"ICP from 36 starts, then ECC", pose_by_ecc}};

}  // namespace

void run_extract(Samples& samples) {
  std::vector<Cells> rows{
      {"picture", "Otsu, ms", "ours, ms", "times Otsu's", "Otsu, rms px", "ours, rms px"}};
  for (const synthetic::Look look : looks) {
    const std::vector<PicturePair> pairs = samples.picture_pairs(look);
    std::vector<Contours> theirs(pairs.size());
    std::vector<Shape> ours(pairs.size());
    const std::vector<double> times =
        median_times({[&](std::size_t i) { theirs[i] = otsu_contours(pairs[i].moving); },
                      [&](std::size_t i) { ours[i] = extract(pairs[i].moving).shape; }},
                     pairs.size());
    std::vector<double> their_errors;
    std::vector<double> our_errors;
    for (std::size_t i = 0; i < pairs.size(); ++i) {
      const Shape by_otsu{.polygons = {theirs[i].polygon()}};
      their_errors.push_back(distance(by_otsu, pairs[i].part, {Metric::rms}).value);
      our_errors.push_back(distance(ours[i], pairs[i].part, {Metric::rms}).value);
    }
    rows.push_back({name_of(look), figure(times[0]), figure(times[1]), figure(times[1] / times[0]),
                    figure(median(their_errors)), figure(median(our_errors))});
  }
  print_table(fmt::format("Extraction against Otsu and findContours, {} pictures of 512x512",
                          samples.count()),
              rows);
}

void run_pose(Samples& samples) {
  for (const synthetic::Look look : looks) {
    const std::vector<PicturePair> pairs = samples.picture_pairs(look);
    std::vector poses(recipes.size(), std::vector<Pose>(pairs.size()));
    std::vector<Work> rivals;
    rivals.reserve(recipes.size());
    for (const Recipe& recipe : recipes) {
      rivals.emplace_back([&, &found = poses[rivals.size()]](std::size_t i) {
        found[i] = recipe.pose(pairs[i].moving, pairs[i].fixed);
      });
    }
    const std::vector<double> times = median_times(rivals, pairs.size());
    std::vector<Cells> rows{pose_headings("times ours")};
    for (std::size_t i = 0; i < recipes.size(); ++i) {
      rows.push_back(pose_row(recipes[i].name, times[i], times[i] / times[0], pairs, poses[i]));
    }
    print_table(fmt::format("The pose from two {} pictures of 512x512, {} pairs", name_of(look),
                            pairs.size()),
                rows);
  }
}

}  // namespace contourmatch::tools::peers
