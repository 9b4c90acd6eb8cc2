#include "verify/competition.hpp"

#include <algorithm>
#include <cmath>

namespace contourmatch::detail {

Competition::Region::Region(const Support& support) {
  constexpr double most_cells_a_side = 256;
  if (support.votes.empty()) {
    return;
  }
  const Point margin{support.reach, support.reach};
  box_ = {support.votes[0].point, support.votes[0].point};
  for (const auto& [point, weight, normal] : support.votes) {
    box_ = box_.joined({point - margin, point + margin});
  }
  per_cell_ = 1 / std::max(support.reach / 1.5, box_.longer_side() / most_cells_a_side);
  const auto cell_of = [&](double offset) { return static_cast<int>(offset * per_cell_); };
  columns_ = cell_of(box_.size().x) + 1;
  cells_.resize(static_cast<std::size_t>(columns_) * (cell_of(box_.size().y) + 1));
  // Whole cells add about a third to the reach.
  const Point half = 0.7 * margin;
  for (const auto& [point, weight, normal] : support.votes) {
    const Point low = point - half - box_.low;
    const Point high = point + half - box_.low;
    for (int row = cell_of(low.y); row <= cell_of(high.y); ++row) {
      for (int column = cell_of(low.x); column <= cell_of(high.x); ++column) {
        cells_[row * columns_ + column] = true;
      }
    }
  }
}

bool Competition::Region::contains(Point point) const {
  const Point cell = per_cell_ * (point - box_.low);
  return !cells_.empty() && box_.contains(point) &&
         cells_[static_cast<int>(cell.y) * columns_ + static_cast<int>(cell.x)];
}

Terms Competition::terms_of(const Evidence& evidence) const {
  Terms terms = evidence.terms;
  std::vector<const Claim*> near;
  if (!evidence.edges.votes.empty()) {
    places_.for_each_near(evidence.edges.votes[0].point,
                          [&](std::size_t number) { near.push_back(&claims_[number]); });
  }
  const auto claimed_share = [&](const Support& support, Region Claim::*region) {
    double claimed = 0;
    double total = 1e-9;
    for (const Support::Vote& vote :
         near.empty() ? std::span<const Support::Vote>() : support.votes) {
      const auto takes = [&](const Claim* claim) { return (claim->*region).contains(vote.point); };
      claimed += std::ranges::any_of(near, takes) ? vote.weight : 0;
      total += vote.weight;
    }
    return claimed / total;
  };
  terms[Term::claimed_edges] = claimed_share(evidence.edges, &Claim::edges);
  terms[Term::claimed_area] = std::pow(claimed_share(evidence.pixels, &Claim::pixels), 2);
  return terms;
}

void Competition::accept(const Evidence& evidence) {
  if (evidence.edges.votes.empty()) {
    return;
  }
  places_.insert(evidence.edges.votes[0].point, claims_.size());
  claims_.push_back({Region(evidence.edges), Region(evidence.pixels)});
}

}  // namespace contourmatch::detail
