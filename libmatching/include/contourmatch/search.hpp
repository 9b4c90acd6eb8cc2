// The shapes of a gallery that are most like a query, after alignment: Alt's recognition problem.
#pragma once

#include <cstddef>
#include <memory>
#include <vector>

#include "contourmatch/model.hpp"

namespace contourmatch {

/// Shapes prepared once for many searches. Immutable, cheap to copy, safe to share between threads.
class Gallery {
 public:
  /// `threads` is the most to use; 0 for all.
  explicit Gallery(std::vector<Shape> shapes, int threads = 0);

  std::size_t size() const;
  const Shape& shape(std::size_t index) const;

 private:
  friend struct Internals;
  struct Data;
  std::shared_ptr<const Data> data_;
};

struct SearchOptions {
  std::size_t top = 10;           ///< How many hits to give. With Gallery::size(), none is dropped.
  Motion motion = Motion::rigid;  ///< Any but Motion::line.
  bool mirror = false;
  int threads = 0;  ///< The most threads to use; 0 for all. No result depends on it.
  Monitor monitor;  ///< A cancelled search returns no hit.
  /// The query is a piece of the shape that is sought. `value` is then from the query alone.
  bool partial = false;
};

struct Hit {
  std::size_t index = 0;  ///< In the gallery.
  double value = 0;       ///< The `rms` after alignment, in the query's units.
  Pose pose;              ///< From the query's coordinates to the gallery shape's.
};

/// The best hits, best first.
std::vector<Hit> search(const Shape& query, const Gallery& gallery,
                        const SearchOptions& options = {});

}  // namespace contourmatch
