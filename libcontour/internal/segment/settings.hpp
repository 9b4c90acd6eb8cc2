// Every weight by which a photograph is segmented. tools/fit/outlines.cpp fits them to a folder of
// labelled pictures, and docs/benchmarks.md says how they do on sources that they were not fitted
// on.
#pragma once

namespace contourmatch::detail {

/// The terms of a level line's score, which are logarithms but for the border's; or their weights.
struct ProposalTerms {
  double weakest_edge = 0.8;  ///< The colour gradient across the weakest tenth of the line.
  double mean_edge = 0.2;
  double area = 0.3;
  double border_share = -1.5;
  double touches_border = -0.6;
  double departure_outside = -0.5;  ///< From the colour of a smooth background.
  double gradient_outside = -0.6;
  double barrier_inside = 0.6;  ///< The minimum barrier distance from the border.
};

/// The graph cut's energy. Costs and odds are in nats a pixel, and features in CIELAB's units.
struct EnergyWeights {
  double chroma = 0.5;       ///< The gain of the two colour features; brightness has 1.
  double calm = 6;           ///< The gain of the logarithm of the gradient's size.
  double calm_floor = 0.7;   ///< A gradient below this is noise.
  double shadow = 0.6;       ///< The least share of the light that a shadow leaves.
  double nearby = 0.4;       ///< Samples from just outside the part, over those from all round.
  double hole_variance = 4;  ///< How the background may differ in a hole; 0 seeds no hole.
  double most_evidence = 4;  ///< Past this, a pixel's log-likelihood ratio is compressed.
  double compression = 0;    ///< It then gains this share of the limit for each factor of e.
  double smoothness = 45;    ///< The cost of parting two neighbours of one colour.
  double contrast = 0.5;     ///< It falls by e^-contrast at the mean squared difference.
  double least_smoothness = 1.5;  ///< The cost of parting any two neighbours.
  double outline = 1;             ///< The log odds deep inside the best level lines.
  double guide = 0;               ///< The same inside what the user gave.
  int rounds = 4;  ///< The most times that the mixtures are fitted and the cut is made.
};

/// What speaks for a wrong outline; or the weights that sum to the log odds of one. Areas are the
/// logarithms of their shares of the part.
struct DoubtTerms {
  double constant = 10.72;
  double contested = 0.42;  ///< The area on which the best level lines were split.
  /// The area that the cut changed. Where the level lines were split, it has mostly mended them.
  double revised = -0.85;
  double lead = -0.58;      ///< By how much those level lines outscored any other object's.
  double outside = 11.13;   ///< The mean evidence just outside the cut, from -1 to 1.
  double overruled = 0.46;  ///< The area in and near the cut whose evidence is against its label.
};

struct SegmentSettings {
  ProposalTerms proposals;
  EnergyWeights unguided;
  /// Much of a box is background, so it cannot say where holes are, nor be trusted far.
  EnergyWeights boxed{.shadow = 0.4,
                      .hole_variance = 0,
                      .most_evidence = 2.5,
                      .smoothness = 30,
                      .least_smoothness = 6,
                      .outline = 0,
                      .guide = 0.1,
                      .rounds = 8};
  /// With a hint or a network. Only overwhelming evidence overrules them, as in a hole they miss.
  EnergyWeights masked{.compression = 1, .least_smoothness = 4, .outline = 0.3, .guide = 4.5};
  DoubtTerms doubt;
  /// An outline is in doubt from these log odds on, about one in four: silence is the worse fault.
  double doubtful_odds = -1.15;
  /// A network that points elsewhere is passed over for level lines with this lead.
  double lead_over_network = 0.4;
};

}  // namespace contourmatch::detail
