#include "segment/minimum_cut.hpp"

#include <opencv2/core.hpp>
#include <vector>

// This header includes nothing of what it needs.
#if CV_VERSION_MAJOR >= 5
#include <opencv2/geometry/detail/gcgraph.hpp>
#else
#include <opencv2/imgproc/detail/gcgraph.hpp>
#endif

namespace contourmatch::detail {

void minimum_cut(const cv::Mat1f& log_odds, const Links& links, const cv::Mat1b& free,
                 cv::Mat1b& mask) {
  constexpr int fixed = -1;
  // Whole numbers make the flow exact. Where several cuts tie, OpenCV may mix them into one that is
  // not least. So each pixel of the part costs one unit more, and all of those less than any step.
  constexpr float steps_per_nat = 256;
  const auto step_units = static_cast<std::int64_t>(mask.total()) + 1;
  const auto whole = [&](float cost) { return step_units * cvRound(steps_per_nat * cost); };

  const auto count = static_cast<unsigned>(cv::countNonZero(free));
  cv::detail::GCGraph<std::int64_t> graph(count + 2, 8 * count + 2);
  // OpenCV refuses a graph with no edge.
  const int spare = graph.addVtx();
  graph.addEdges(spare, graph.addVtx(), 0, 0);
  cv::Mat1i nodes(mask.size());
  std::transform(free.begin(), free.end(), nodes.begin(),
                 [&](std::uint8_t is_free) { return is_free != 0 ? graph.addVtx() : fixed; });

  const auto pull = [&](int node, bool toward_part, std::int64_t cost) {
    graph.addTermWeights(node, toward_part ? cost : 0, toward_part ? 0 : cost);
  };
  const cv::Rect frame({}, mask.size());
  for (cv::Point here; here.y < mask.rows; ++here.y) {
    for (here.x = 0; here.x < mask.cols; ++here.x) {
      const int own = nodes(here);
      if (own != fixed) {
        pull(own, log_odds(here) > 0, whole(std::abs(log_odds(here))));
        pull(own, false, 1);
      }
      for (std::size_t step = 0; step < neighbour_steps.size(); ++step) {
        const cv::Point there = here + neighbour_steps[step];
        if (!frame.contains(there) || (own == fixed && nodes(there) == fixed)) {
          continue;
        }
        const std::int64_t cost = whole(links[step](here));
        if (own == fixed) {
          pull(nodes(there), mask(here) != 0, cost);
        } else if (nodes(there) == fixed) {
          pull(own, mask(there) != 0, cost);
        } else {
          graph.addEdges(own, nodes(there), cost, cost);
        }
      }
    }
  }
  graph.maxFlow();
  std::transform(nodes.begin(), nodes.end(), mask.begin(), mask.begin(),
                 [&](int node, std::uint8_t label) -> std::uint8_t {
                   return node == fixed ? label : graph.inSourceSegment(node) ? 255 : 0;
                 });
}

}  // namespace contourmatch::detail
