// Fits the weights of libmatching/src/verify/score_weights.cpp to a folder of labelled scenes.
//
//   fit_instances FOLDER
//
// It searches each scene with the present weights, labels each placement that was judged, and fits
// the weights to those. As they change what is judged, paste them in and run it again, until the
// counts stand still.
#include <iomanip>
#include <iostream>
#include <map>
#include <opencv2/core.hpp>
#include <set>

#include "contourmatch/files.hpp"
#include "labelled_scenes.hpp"
#include "pictures.hpp"
#include "support/lazy.hpp"
#include "support/parallel.hpp"

namespace contourmatch::fit {
namespace {

using detail::ScoreWeight;
using detail::Term;
using Weights = std::vector<ScoreWeight>;

constexpr auto term_names = std::to_array({"one",
                                           "coverage",
                                           "agreement",
                                           "close_agreement",
                                           "fine_agreement",
                                           "chance",
                                           "missing",
                                           "exposed",
                                           "outside",
                                           "log_edgels",
                                           "log_places",
                                           "contrast_spread",
                                           "misprint",
                                           "gradient_correlation",
                                           "pixel_ratio",
                                           "known_light_ratio",
                                           "log_residual",
                                           "moved",
                                           "moved_print",
                                           "colour_change",
                                           "log_tilts",
                                           "claimed_edges",
                                           "claimed_area"});
static_assert(term_names.size() == detail::term_count);
constexpr auto hypothesis_names =
    std::to_array({"clutter", "look_alike", "other_part", "not_drawing", "not_outline"});
static_assert(hypothesis_names.size() == detail::null_hypothesis_count);

struct Case {
  const LabelledScene* scene;
  detail::Terms terms;
  bool is_copy = false;
  bool was_accepted = false;

  double weight() const { return is_copy ? scene->copy_weight : scene->weight; }
};

/// Each instance is met by one placement. A further one is false if it repeats an accepted one.
std::vector<Case> cases_of(const LabelledScene& scene, std::span<const detail::Judged> all) {
  constexpr double repeats = 0.4;         // The share of its edges that is claimed.
  constexpr double least_coverage = 0.4;  // Unclaimed: with less, no score would admit it.
  std::vector<Case> cases;
  std::set<const LabelledInstance*> met;
  for (const auto& [model, pose, terms, is_accepted] : all) {
    const auto truth = std::ranges::find_if(
        scene.instances, [&, &file = scene.models[model], at = pose](const LabelledInstance& one) {
          return one.is_met_by(file, at);
        });
    const bool is_near = truth != scene.instances.end();
    const bool is_copy = is_near && met.insert(&*truth).second;
    const bool is_unclear =
        is_near &&
        (truth->is_optional || (!is_copy && !is_accepted && terms[Term::claimed_edges] < repeats));
    if (!is_unclear && terms[Term::coverage] * (1 - terms[Term::claimed_edges]) >= least_coverage) {
      cases.push_back({&scene, terms, is_copy, is_accepted});
    }
  }
  return cases;
}

std::vector<Case> search_all(std::span<const LabelledScene> scenes) {
  std::map<std::filesystem::path, detail::Lazy<Model>> taught;
  for (const LabelledScene& scene : scenes) {
    std::ranges::for_each(scene.models, [&](const auto& path) { taught[path]; });
  }
  std::vector<std::vector<Case>> found(scenes.size());
  detail::parallel_for(scenes.size(), 0, [&](std::size_t i) {
    std::vector<Model> models;
    for (const std::filesystem::path& path : scenes[i].models) {
      models.push_back(taught.at(path).get([&] {
        const Contents file = read_file(path);
        return file.picture.empty() ? Model(file.outline) : Model(prepare(file.picture));
      }));
    }
    const Picture picture = prepare(read_file(scenes[i].scene).picture);
    found[i] =
        cases_of(scenes[i], detail::find_in(models, picture, scenes[i].options, false).judged);
  });
  std::vector<Case> cases;
  for (const std::vector<Case>& some : found) {
    cases.insert(cases.end(), some.begin(), some.end());
  }
  return cases;
}

/// The greatest likelihood, by damped Fisher scoring from the present weights, on all sources but
/// `left_out`. A Gaussian prior on the weights of the standardised terms keeps them finite.
Weights fitted(std::span<const Case> cases, const std::string& left_out) {
  constexpr int steps = 40;
  constexpr double step_share = 0.5;
  constexpr double prior_precision = 0.3;
  Weights weights(detail::score_weights().begin(), detail::score_weights().end());
  const auto count = static_cast<int>(weights.size());
  cv::Mat1d values(count, static_cast<int>(cases.size()));
  cv::Mat1d precision = cv::Mat1d::zeros(count, count);
  for (int k = 0; k < count; ++k) {
    std::ranges::transform(cases, values[k],
                           [&](const Case& one) { return one.terms[weights[k].term]; });
    cv::Scalar deviation;
    cv::meanStdDev(values.row(k), cv::noArray(), deviation);
    precision(k, k) = prior_precision * deviation[0] * deviation[0] + 1e-6;
  }
  for (int step = 0; step < steps; ++step) {
    cv::Mat1d information = precision.clone();
    cv::Mat1d gradient(count, 1);
    for (int k = 0; k < count; ++k) {
      gradient(k) = -precision(k, k) * weights[k].value;
    }
    std::vector<double> slopes(count);
    for (const Case& one : cases) {
      const double log_odds = detail::log_odds_of(one.terms, weights);
      const double chance = 1 / (1 + std::exp(-log_odds));
      const double weight = one.scene->source == left_out ? 0 : one.weight();
      const std::array against = detail::log_odds_against(one.terms, weights);
      for (int k = 0; k < count; ++k) {
        slopes[k] = std::exp(log_odds - against[static_cast<std::size_t>(weights[k].against)]) *
                    one.terms[weights[k].term];
        gradient(k) += weight * ((one.is_copy ? 1 : 0) - chance) * slopes[k];
        for (int j = 0; j <= k && slopes[k] != 0; ++j) {
          information(k, j) += weight * chance * (1 - chance) * slopes[k] * slopes[j];
        }
      }
    }
    cv::completeSymm(information, true);
    const cv::Mat1d change = information.inv(cv::DECOMP_SVD) * gradient;
    for (int k = 0; k < count; ++k) {
      weights[k].value += step_share * change(k);
    }
  }
  return weights;
}

template <typename Accepts>
void print_counts(std::span<const Case> cases, const std::string& source, Accepts accepts) {
  for (const bool is_copy : {true, false}) {
    std::cout << std::setw(is_copy ? 10 : 6) << std::ranges::count_if(cases, [&](const Case& one) {
      return one.scene->source == source && one.is_copy == is_copy && accepts(one);
    });
  }
}

void report(std::span<const LabelledScene> scenes, std::span<const Case> cases) {
  std::map<std::string, std::ptrdiff_t> instances;
  for (const LabelledScene& scene : scenes) {
    instances[scene.source] +=
        std::ranges::count(scene.instances, false, &LabelledInstance::is_optional);
  }
  const Weights weights = fitted(cases, "");
  const auto by = [](const Weights& these) {
    return [&these](const Case& one) {
      return one.terms[Term::coverage] >= FindOptions().min_coverage &&
             detail::log_odds_of(one.terms, these) >= 0;
    };
  };
  std::cout
      << "Found and false: by the search; of its placements, by the new weights; and by weights\n"
         "fitted without the source.\n";
  for (const auto& [source, count] : instances) {
    std::cout << std::setw(24) << source << std::setw(6) << count;
    print_counts(cases, source, std::mem_fn(&Case::was_accepted));
    print_counts(cases, source, by(weights));
    print_counts(cases, source, by(fitted(cases, source)));
    std::cout << '\n';
  }
  for (const auto& [against, term, value] : weights) {
    std::cout << "      {" << hypothesis_names[static_cast<std::size_t>(against)] << ", "
              << term_names[static_cast<std::size_t>(term)] << ", " << std::setprecision(4) << value
              << "},\n";
  }
}

}  // namespace
}  // namespace contourmatch::fit

int main(int argc, char** argv) try {
  if (argc != 2) {
    std::cerr << "usage: fit_instances FOLDER\n";
    return 2;
  }
  const auto scenes = contourmatch::fit::read_labelled_scenes(argv[1]);
  contourmatch::fit::report(scenes, contourmatch::fit::search_all(scenes));
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
