// Fits the weights of libcontour/internal/segment/settings.hpp to one folder of labelled pictures,
// and judges them on another, which should hold other sources.
#include <iostream>
#include <map>
#include <opencv2/core.hpp>

#include "labelled.hpp"
#include "logistic.hpp"
#include "support/parallel.hpp"

namespace contourmatch::fit {
namespace {

using detail::DoubtTerms;
using detail::EnergyWeights;
using detail::SegmentSettings;

constexpr const char* usage =
    "Usage: fit_outlines FIT_FOLDER JUDGE_FOLDER [box | NETWORK.onnx]\n"
    "Each picture NAME.* has its true outline in NAME.wkt, in pixels.\n";

using Weights = std::vector<std::pair<std::string, double*>>;

Weights weights_of(EnergyWeights& energy) {
  return {{"chroma", &energy.chroma},
          {"calm", &energy.calm},
          {"calm_floor", &energy.calm_floor},
          {"shadow", &energy.shadow},
          {"nearby", &energy.nearby},
          {"hole_variance", &energy.hole_variance},
          {"most_evidence", &energy.most_evidence},
          {"compression", &energy.compression},
          {"smoothness", &energy.smoothness},
          {"contrast", &energy.contrast},
          {"least_smoothness", &energy.least_smoothness},
          {"outline", &energy.outline},
          {"guide", &energy.guide}};
}

Weights weights_of(detail::ProposalTerms& terms) {
  return {{"weakest_edge", &terms.weakest_edge},
          {"mean_edge", &terms.mean_edge},
          {"area", &terms.area},
          {"border_share", &terms.border_share},
          {"touches_border", &terms.touches_border},
          {"departure_outside", &terms.departure_outside},
          {"gradient_outside", &terms.gradient_outside},
          {"barrier_inside", &terms.barrier_inside}};
}

Weights weights_of(DoubtTerms& terms) {
  return {{"constant", &terms.constant}, {"contested", &terms.contested},
          {"revised", &terms.revised},   {"lead", &terms.lead},
          {"outside", &terms.outside},   {"overruled", &terms.overruled}};
}

struct Outcome {
  detail::JudgedExtraction extraction;
  Agreement agreement;
};

std::vector<Outcome> outcomes_of(const std::vector<Labelled>& pictures,
                                 const SegmentSettings& settings) {
  std::vector<Outcome> outcomes(pictures.size());
  detail::parallel_for(pictures.size(), 0, [&](std::size_t i) {
    outcomes[i].extraction = pictures[i].extractor->extract(settings);
    outcomes[i].agreement = agreement_of(outcomes[i].extraction.shape, pictures[i].label);
  });
  return outcomes;
}

/// One pass of coordinate search. A weight moves only for a gain that chance would seldom give, and
/// one of zero stays switched off.
void search(const Weights& weights, const std::vector<Labelled>& pictures,
            const SegmentSettings& settings) {
  constexpr double step = 1.5;
  constexpr double least_gain = 0.5;  // In pictures.
  const auto merit = [&] {
    double sum = 0;
    for (const Outcome& outcome : outcomes_of(pictures, settings)) {
      sum += outcome.agreement.merit;
    }
    return sum;
  };
  double best = merit();
  for (const auto& [name, weight] : weights) {
    const double start = *weight;
    double chosen = start;
    for (const double factor : {step, 1 / step}) {
      *weight = start * factor;
      if (const double tried = start == 0 ? best : merit(); tried > best + least_gain) {
        best = tried;
        chosen = *weight;
      }
    }
    *weight = chosen;
    std::cout << "  " << name << " = " << chosen << std::endl;
  }
}

void fit_doubt(const std::vector<Labelled>& pictures, SegmentSettings& settings) {
  cv::Mat1d terms;
  cv::Mat1d is_wrong;
  for (Outcome& outcome : outcomes_of(pictures, settings)) {
    if (outcome.extraction.doubt) {
      cv::Mat1d row;
      for (const auto& [name, value] : weights_of(*outcome.extraction.doubt)) {
        row.push_back(*value);
      }
      terms.push_back(cv::Mat1d(row.rowRange(1, row.rows).t()));
      is_wrong.push_back(outcome.agreement.is_right ? 0.0 : 1.0);
    }
  }
  if (const int wrong = cv::countNonZero(is_wrong); wrong == 0 || wrong == is_wrong.rows) {
    std::cout << "  unchanged: the cut must give both right and wrong outlines\n";
    return;
  }
  const cv::Mat1d fitted = logistic_regression(terms, is_wrong);
  for (int i = 0; const auto& [name, weight] : weights_of(settings.doubt)) {
    *weight = fitted(i++);
    std::cout << "  " << name << " = " << *weight << '\n';
  }
}

void report(const std::string& title, const std::vector<Labelled>& pictures,
            const SegmentSettings& settings) {
  std::map<std::pair<bool, bool>, int> counts;
  for (const auto& [extraction, agreement] : outcomes_of(pictures, settings)) {
    ++counts[{agreement.is_right, extraction.is_doubtful}];
  }
  std::cout << title << ", of " << pictures.size() << ": right "
            << counts[{true, false}] + counts[{true, true}] << ", of which in doubt "
            << counts[{true, true}] << "; wrong and not in doubt " << counts[{false, false}]
            << std::endl;
}

void run(const std::string& fit_folder, const std::string& judge_folder, const std::string& guide) {
  ExtractOptions options;
  if (!guide.empty() && guide != "box") {
    options.network = read_network(guide);
  }
  const std::vector<Labelled> fitted = read_labelled(fit_folder, options, guide == "box");
  const std::vector<Labelled> judged = read_labelled(judge_folder, options, guide == "box");
  SegmentSettings settings;
  report("Present weights, on the pictures to fit", fitted, settings);
  report("Present weights, on the pictures to judge", judged, settings);
  std::cout << "EnergyWeights\n";
  search(weights_of(guide.empty()     ? settings.unguided
                    : options.network ? settings.masked
                                      : settings.boxed),
         fitted, settings);
  if (guide.empty()) {
    std::cout << "ProposalTerms\n";
    search(weights_of(settings.proposals), fitted, settings);
    std::cout << "DoubtTerms\n";
    fit_doubt(fitted, settings);
  }
  report("New weights, on the pictures to fit", fitted, settings);
  report("New weights, on the pictures to judge", judged, settings);
}

}  // namespace
}  // namespace contourmatch::fit

int main(int argc, char** argv) try {
  if (argc != 3 && argc != 4) {
    std::cerr << contourmatch::fit::usage;
    return 2;
  }
  contourmatch::fit::run(argv[1], argv[2], argc == 4 ? argv[3] : "");
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
