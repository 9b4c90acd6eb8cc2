// The fast match and the certified one, on extracted outlines, against ICP on the same vertices.
#include <fmt/format.h>

#include <algorithm>

#include "contourmatch/extract.hpp"
#include "contourmatch/match.hpp"
#include "peers/contest.hpp"
#include "peers/sections.hpp"
#include "peers/yardstick.hpp"

namespace contourmatch::tools::peers {
namespace {

/// A proof that takes longer counts as not found.
constexpr double proof_seconds = 2;

Cells certified_row(const std::string& name, double time, double icp_time,
                    const std::vector<Match>& matches, const OutlinePairs& pairs,
                    const std::vector<Pose>& icp_poses) {
  std::size_t certified = 0;
  std::size_t icp_as_good = 0;
  for (std::size_t i = 0; i < matches.size(); ++i) {
    const DistanceOptions options{.metric = matches[i].metric};
    const double icp_value =
        distance(icp_poses[i] * pairs.moving[i], pairs.fixed[i], options).value;
    certified += matches[i].certified ? 1 : 0;
    icp_as_good += icp_value <= 1.01 * matches[i].value ? 1 : 0;
  }
  return {name, figure(time), figure(time / icp_time), percent(certified, matches.size()),
          percent(icp_as_good, matches.size())};
}

}  // namespace

void run_match(Samples& samples) {
  const std::vector<PicturePair> pictures = samples.picture_pairs(synthetic::Look::camera);
  const OutlinePairs pairs = OutlinePairs::extracted_from(pictures);
  std::vector poses(3, std::vector<Pose>(pairs.size()));
  const std::vector<double> times = median_times(
      {pairs.icp(poses[0]), pairs.icp(poses[1], true),
       [&](std::size_t i) { poses[2][i] = match(pairs.moving[i], pairs.fixed[i]).pose; }},
      pairs.size());
  const std::array names{"ICP from 36 starts", "the same, polished", "contourmatch"};
  std::vector<Cells> rows{pose_headings("speed over ICP")};
  for (std::size_t i = 0; i < names.size(); ++i) {
    rows.push_back(pose_row(names[i], times[i], times[0] / times[i], pictures, poses[i]));
  }
  print_table(fmt::format("The fast match, with preparation, {} pairs of outlines of {} vertices",
                          pairs.size(), mean_vertex_count(pairs.moving)),
              rows);
}

void run_certify(Samples& samples) {
  const OutlinePairs pairs = OutlinePairs::of_different_silhouettes(samples);
  std::vector<Pose> icp_poses(pairs.size());
  std::vector matches(2, std::vector<Match>(pairs.size()));
  const auto certify = [&](Metric metric, std::vector<Match>& found) -> Work {
    return [&, metric](std::size_t i) {
      found[i] =
          match(pairs.moving[i], pairs.fixed[i],
                {.metric = metric, .search = Search::certified, .time_limit = proof_seconds});
    };
  };
  const std::vector<double> times =
      median_times({pairs.icp(icp_poses), certify(Metric::hausdorff, matches[0]),
                    certify(Metric::rms, matches[1])},
                   pairs.size());
  print_table(fmt::format("Proofs within 1%, {} pairs of different silhouettes of {} vertices",
                          pairs.size(), mean_vertex_count(pairs.moving)),
              {{"method", "ms", "times ICP's", "proven", "ICP within 1%"},
               {"ICP from 36 starts", figure(times[0]), figure(1)},
               certified_row("hausdorff", times[1], times[0], matches[0], pairs, icp_poses),
               certified_row("rms", times[2], times[0], matches[1], pairs, icp_poses)});
}

}  // namespace contourmatch::tools::peers
