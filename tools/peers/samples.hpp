// The cases of the benchmark: generated parts, or the silhouettes of a folder.
#pragma once

#include <filesystem>
#include <vector>

#include "synthetic.hpp"

namespace contourmatch::tools::peers {

struct Settings {
  std::filesystem::path folder;
  std::size_t count = 24;
  unsigned seed = 1;
};

/// Two 512x512 pictures of one part.
struct PicturePair {
  cv::Mat1b moving;
  cv::Mat1b fixed;
  Shape part;  ///< Its true outline in the moving picture.
  Pose truth;  ///< From the moving picture to the fixed one.
};

class Samples {
 public:
  explicit Samples(const Settings& settings);

  std::size_t count() const { return settings_.count; }
  cv::RNG& random() { return random_; }

  /// The next part, which just fits the circle of `radius` round the origin.
  Shape part(double radius);
  /// The outline of the next silhouette, as it is extracted from its two-level picture.
  Shape silhouette();
  std::vector<PicturePair> picture_pairs(synthetic::Look look);

 private:
  Shape next_file();

  Settings settings_;
  cv::RNG random_;
  std::vector<std::filesystem::path> files_;  ///< In random order.
  std::size_t drawn_ = 0;
};

const char* name_of(synthetic::Look look);

/// The sum of the vertex counts over the number of shapes.
std::size_t mean_vertex_count(const std::vector<Shape>& shapes);

}  // namespace contourmatch::tools::peers
