// Explaining away: each edge and each pixel of a scene is evidence for one instance only, of
// whichever model.
#pragma once

#include "propose/spatial_hash.hpp"
#include "shape/box.hpp"
#include "verify/evidence.hpp"

namespace contourmatch::detail {

/// The instances that have been accepted so far.
class Competition {
 public:
  /// Two placements that share any of the scene lie wholly within `span` of each other.
  explicit Competition(double span) : places_(span) {}

  /// The terms of a placement, with what the instances have taken from it.
  Terms terms_of(const Evidence& evidence) const;

  void accept(const Evidence& evidence);

 private:
  /// The cells of a grid that some votes reach.
  class Region {
   public:
    explicit Region(const Support& support);
    bool contains(Point point) const;
    const Box& box() const { return box_; }

   private:
    Box box_;
    double per_cell_ = 1;
    int columns_ = 0;
    std::vector<bool> cells_;
  };
  struct Claim {
    Region edges;
    Region pixels;
  };

  std::vector<Claim> claims_;
  SpatialHash<std::size_t> places_;
};

}  // namespace contourmatch::detail
