// `extract` in steps, for those who want more of a picture than its likeliest outline.
#pragma once

#include <memory>
#include <optional>

#include "contourmatch/extract.hpp"
#include "segment/settings.hpp"

namespace contourmatch::detail {

class Segmenter;
struct RingCount;
struct Segmentation;

/// Its warnings are only in `doubts`.
struct JudgedExtraction : Extraction {
  bool is_clear = false;            ///< See Silhouette.
  std::optional<DoubtTerms> doubt;  ///< Of a part that the graph cut found.
  bool is_doubtful = false;
  /// The rings that it would have with `all_parts`, and with specks unless `min_area` was given.
  std::size_t all_rings = 0;
  std::optional<Point> pick;  ///< See Silhouette.
};

/// See `mask_warnings`.
Warnings doubts_about_mask(const cv::Mat& picture, const ExtractOptions& options,
                           const JudgedExtraction& extraction);

/// Another outline that the picture may show.
struct Alternative {
  Path ring;       ///< Rough, in the coordinates of the picture's shapes.
  double lag = 0;  ///< How much lower it scores than the best; 0.7 is half of the contrast.
  std::size_t rank = 0;
};

/// Keeps what it derives from the picture, whose pixels must stay as they are.
class Extractor {
 public:
  /// Checks both arguments.
  Extractor(const cv::Mat& picture, ExtractOptions options);
  ~Extractor();

  JudgedExtraction extract(const SegmentSettings& settings = {});
  /// With no graph cut, however unclean the picture is.
  JudgedExtraction extract_by_threshold();

  /// After `extract`, up to `count` unlike ones. A clean picture has none.
  std::vector<Alternative> alternatives(std::size_t count) const;
  JudgedExtraction extract_like(const Alternative& alternative);

 private:
  JudgedExtraction extract_mask() const;
  JudgedExtraction outline(const Segmentation& found) const;
  std::size_t all_rings(const RingCount& count) const;
  Shape in_plane(Shape shape) const;
  Shape finish(Shape shape) const;

  cv::Mat picture_;
  ExtractOptions options_;
  cv::Rect window_;
  double min_pixels_ = 0;
  std::optional<double> threshold_;  ///< In the levels of the plane that is traced.
  Warnings warnings_;
  std::unique_ptr<Segmenter> segmenter_;  ///< Null for a mask.
};

}  // namespace contourmatch::detail
