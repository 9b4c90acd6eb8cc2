// Locates a model's edges in a picture's pixels, coarse to fine.
#pragma once

#include "locator.hpp"
#include "refine/edge_fit.hpp"

namespace contourmatch::detail {

struct EdgeSearch {
  Freedom freedom;
  std::optional<double> tolerance;  ///< In the scene's units, or none for the default.
  double least_coverage = 0;        ///< What shows less need not be proposed.
};

class EdgeLocator final : public Locator {
 public:
  /// The model must have levels.
  EdgeLocator(const EdgePair& pair, const EdgeSearch& search);

  const Contour& model() const override { return contour_; }
  Point scene_origin() const override { return {}; }
  std::span<const Sample> probes() const override { return probes_; }
  double tolerance(const Placement& placement) const override;
  Claims claims() const override;
  std::vector<Candidate> candidates(std::span<const Placement> guesses,
                                    const Context& context) const override;
  Located finish(const Candidate& candidate, std::span<const Candidate> others) const override;
  void resolve_ties(Located& located, std::optional<double> guessed_angle) const override;
  bool fits_better(const Located& a, const Located& b) const override;
  double credit(const Located& located, bool is_stacked) const override;
  std::vector<Correspondence> correspondences(const Located& located) const override;

 private:
  /// A placement as the finest level that the scene bears out has it.
  struct Settled {
    Placement placement;
    std::size_t level = 0;
    double gain = 0;
  };

  std::size_t judging_level(double scale) const;
  EdgeFit probe(std::size_t level, const Placement& placement, const Freedom& freedom,
                double gain) const;
  /// Appends the candidates that a start leads to.
  void descend(const Placement& start, std::size_t level, bool may_sweep,
               std::vector<Candidate>& found) const;
  /// Out of a local optimum, where a few edges have taken their neighbours for their own.
  Placement climb(const Candidate& candidate) const;
  Settled settle(const Placement& placement, const Freedom& freedom) const;
  EdgeFit fit_all(const Settled& at, const Freedom& freedom) const;
  EdgeFit judge(const Placement& placement) const;
  /// The other turns and mirror images of the same part, among `others` and round a pivot.
  std::vector<Placement> rivals_of(const Settled& own, const Candidate& candidate,
                                   std::span<const Candidate> others) const;
  Located located_by(const EdgeFit& fit) const;

  EdgePair pair_;
  EdgeSearch search_;
  const Contour& contour_;
  std::vector<Sample> probes_;
};

}  // namespace contourmatch::detail
