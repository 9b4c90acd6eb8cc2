#pragma once

#include <algorithm>

#include "propose/candidate.hpp"
#include "propose/spatial_hash.hpp"

namespace contourmatch::detail {

/// Candidates, each once.
class CandidatePool {
 public:
  /// `radius` is the model's, and `reach` the distance within which candidates are rivals.
  CandidatePool(double radius, double reach) : radius_(radius), places_(reach) {}

  struct Standing {
    bool is_new = true;
    bool is_best = true;  ///< In its place.
  };

  /// Of two that lie within `same` of each other, the one with the greater lead is kept.
  Standing add(const Candidate& candidate, double same) {
    bool is_new = true;
    bool is_best = true;
    places_.for_each_near(candidate.placement.shift, [&](std::size_t number) {
      Candidate& other = all_[number];
      is_best &= other.lead < candidate.lead;
      if (is_new && separation(other.placement, candidate.placement, radius_) < same) {
        is_new = false;
        other = std::ranges::max(other, candidate, {}, &Candidate::lead);
      }
    });
    if (is_new) {
      places_.insert(candidate.placement.shift, all_.size());
      all_.push_back(candidate);
    }
    return {is_new, is_best};
  }

  std::vector<Candidate> all() && { return std::move(all_); }

 private:
  double radius_;
  SpatialHash<std::size_t> places_;
  std::vector<Candidate> all_;
};

}  // namespace contourmatch::detail
