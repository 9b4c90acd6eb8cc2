#include "peers/yardstick.hpp"

#include <algorithm>

#include "contourmatch/extract.hpp"
#include "peers/rivals.hpp"
#include "shape/traversal.hpp"

namespace contourmatch::tools::peers {
namespace {

std::vector<Path> clouds_of(const std::vector<Shape>& shapes) {
  std::vector<Path> clouds(shapes.size());
  for (std::size_t i = 0; i < shapes.size(); ++i) {
    detail::for_each_vertex(shapes[i], [&](Point vertex) { clouds[i].push_back(vertex); });
  }
  return clouds;
}

}  // namespace

OutlinePairs OutlinePairs::extracted_from(const std::vector<PicturePair>& pictures) {
  OutlinePairs pairs;
  for (const PicturePair& pair : pictures) {
    pairs.moving.push_back(extract(pair.moving).shape);
    pairs.fixed.push_back(extract(pair.fixed).shape);
  }
  return pairs;
}

OutlinePairs OutlinePairs::of_different_silhouettes(Samples& samples) {
  OutlinePairs pairs;
  while (pairs.size() < samples.count()) {
    pairs.moving.push_back(samples.silhouette());
    pairs.fixed.push_back(samples.silhouette());
  }
  return pairs;
}

Work OutlinePairs::icp(std::vector<Pose>& found, bool polish) const {
  return [&found, polish, from = clouds_of(moving), to = clouds_of(fixed)](std::size_t i) {
    found[i] = icp_from_36_starts(from[i], to[i], polish);
  };
}

}  // namespace contourmatch::tools::peers
