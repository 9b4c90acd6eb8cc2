#pragma once

#include "present/outcomes.hpp"

class contourmatch::jobs::Report::Data {
 public:
  detail::Outcome outcome;
  std::vector<std::string> files;  ///< That the job read, and that no output may replace.
};

namespace contourmatch::detail {

/// Each warning is kept once, where it first stands.
jobs::Report report_of(Outcome outcome, std::vector<std::string> files,
                       std::initializer_list<Warnings> warnings, bool passes = true);

/// The paths of those that were read from files.
std::vector<std::string> files_of(const std::vector<jobs::Input>& inputs);

}  // namespace contourmatch::detail
