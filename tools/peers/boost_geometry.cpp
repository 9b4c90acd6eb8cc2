// Boost.Geometry 1.74 includes some of Boost's own deprecated headers.
#define BOOST_ALLOW_DEPRECATED_HEADERS

#include <algorithm>
#include <boost/geometry.hpp>
#include <boost/geometry/index/rtree.hpp>

#include "peers/rivals.hpp"

namespace contourmatch::tools::peers {
namespace {

namespace bg = boost::geometry;
using BoostPoint = bg::model::d2::point_xy<double>;
using Line = bg::model::linestring<BoostPoint>;
using BoostSegment = bg::model::segment<BoostPoint>;

Line closed_line(const Path& ring) {
  Line line;
  for (const Point vertex : ring) {
    line.emplace_back(vertex.x, vertex.y);
  }
  line.push_back(line.front());
  return line;
}

double farthest_vertex(const Line& from, const Line& to) {
  std::vector<BoostSegment> edges;
  edges.reserve(to.size());
  for (std::size_t i = 1; i < to.size(); ++i) {
    edges.emplace_back(to[i - 1], to[i]);
  }
  const bg::index::rtree<BoostSegment, bg::index::quadratic<8>> tree(edges);
  BoostSegment nearest = edges.front();
  double greatest_square = 0;
  for (const BoostPoint& vertex : from) {
    // A vertex that is near enough to the last nearest edge needs no query.
    if (bg::comparable_distance(vertex, nearest) > greatest_square) {
      tree.query(bg::index::nearest(vertex, 1), &nearest);
      greatest_square = std::max<double>(greatest_square, bg::comparable_distance(vertex, nearest));
    }
  }
  return std::sqrt(greatest_square);
}

}  // namespace

PreparedDistance boost_hausdorff(const Path& a, const Path& b) {
  return [first = closed_line(a), second = closed_line(b)] {
    return std::max(bg::discrete_hausdorff_distance(first, second),
                    bg::discrete_hausdorff_distance(second, first));
  };
}

PreparedDistance boost_indexed_hausdorff(const Path& a, const Path& b) {
  return [first = closed_line(a), second = closed_line(b)] {
    return std::max(farthest_vertex(first, second), farthest_vertex(second, first));
  };
}

std::string boost_version() {
  return std::to_string(BOOST_VERSION / 100'000) + "." + std::to_string(BOOST_VERSION / 100 % 1000);
}

}  // namespace contourmatch::tools::peers
