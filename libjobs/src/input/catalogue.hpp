#pragma once

#include "contourmatch/search.hpp"
#include "input/operand.hpp"

class contourmatch::jobs::Catalogue::Data {
 public:
  /// The members' shapes, as they are or as they face a picture; each is prepared when first
  /// needed.
  const Gallery& gallery(bool faces_picture) const;

  std::vector<Input> members;
  std::vector<std::exception_ptr> errors;
  Warnings warnings;
  std::vector<std::string> files;  ///< All that were tried, be they members or not.
  bool has_pictures = false;
  bool has_y_up = false;
  int threads = 0;

 private:
  std::array<detail::Lazy<Gallery>, 2> galleries_;
};
