// A lot as one HTML page, with no script and no outside reference.
#pragma once

#include <map>
#include <opencv2/core/mat.hpp>

#include "lot/gauge.hpp"
#include "lot/spool.hpp"

namespace contourmatch::detail {

/// What the page says of one part.
struct PartEntry {
  std::string name;
  std::string_view verdict;  ///< As the JSON has it, or "error".
  std::string findings;
  std::string note;  ///< Its warnings, or its error.
  std::string text;  ///< As the command prints it.
  cv::Mat overlay;   ///< May be empty.
};

class LotPage {
 public:
  void add(const PartEntry& part);
  std::size_t part_count() const { return part_count_; }

  /// `terms` say what the parts were judged by.
  void write(const std::string& terms, const std::vector<Gauge>& gauges, const Sink& sink) const;

 private:
  std::size_t part_count_ = 0;
  std::map<std::string_view, std::size_t> verdicts_;
  Spool rows_;
  Spool failures_;
};

}  // namespace contourmatch::detail
