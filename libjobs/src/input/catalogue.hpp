#pragma once

#include <set>

#include "contourmatch/search.hpp"
#include "input/operand.hpp"

class contourmatch::jobs::Catalogue::Data {
 public:
  /// The members' shapes, as they are or as they face a picture; each is prepared when first
  /// needed.
  const Gallery& gallery(YAxis facing) const;

  std::vector<Input> members;
  std::vector<std::exception_ptr> errors;
  Warnings warnings;
  std::vector<std::string> files;        ///< All that were tried, be they members or not.
  YAxis pictures_axis = YAxis::unknown;  ///< That of the first picture among them.
  std::set<YAxis> axes;                  ///< Of all of them.
  int threads = 0;

 private:
  std::array<detail::Lazy<Gallery>, 3> galleries_;
};
