#include "report.hpp"

#include <algorithm>

#include "files/encoders.hpp"
#include "files/listing.hpp"
#include "files/write_whole.hpp"
#include "overlay/overlays.hpp"
#include "present/json.hpp"
#include "present/summary.hpp"

namespace contourmatch {
namespace detail {

jobs::Report report_of(Outcome outcome, std::vector<std::string> files,
                       std::initializer_list<Warnings> warnings, bool passes) {
  jobs::Report report(std::make_shared<const jobs::Report::Data>(
      jobs::Report::Data{std::move(outcome), std::move(files)}));
  report.passes = passes;
  for (const Warnings& list : warnings) {
    std::ranges::copy_if(list, std::back_inserter(report.warnings), [&](const Warning& warning) {
      return std::ranges::count(report.warnings, warning) == 0;
    });
  }
  return report;
}

std::vector<std::string> files_of(const std::vector<jobs::Input>& inputs) {
  std::vector<std::string> files;
  for (const jobs::Input& input : inputs) {
    if (const Operand& operand = operand_of(input); operand.is_file) {
      files.push_back(operand.provenance.name);
    }
  }
  return files;
}

}  // namespace detail

namespace jobs {
namespace {

detail::Drawing drawing_of(const detail::Outcome& outcome) {
  return std::visit([](const auto& one) { return detail::draw(one); }, outcome);
}

}  // namespace

std::vector<std::string> Report::warning_codes() const {
  std::vector<std::string> codes(warnings.size());
  std::ranges::transform(warnings, codes.begin(), &Warning::code);
  return codes;
}

std::string Report::json(Spelling spelling) const {
  return detail::json_of(data_->outcome, warnings, spelling);
}

std::string Report::text() const {
  return std::visit([](const auto& one) { return detail::text_of(one); }, data_->outcome);
}

std::vector<std::string> Report::details() const {
  return detail::details_of(data_->outcome);
}

cv::Mat Report::overlay() const {
  return detail::to_pixels(drawing_of(data_->outcome));
}

void Report::check_writable(const std::filesystem::path& path, std::string_view option) const {
  check_output(path, data_->files, option);
  if (const auto* const search = std::get_if<detail::SearchOutcome>(&data_->outcome)) {
    check_output(path, search->catalogue.files(), option);
  }
}

void Report::write_overlay(const std::filesystem::path& path) const {
  check_writable(path, "`overlay`");
  const std::string format = detail::extension_of(path);
  if (format != ".png" && format != ".svg") {
    throw OptionError(path.string() + ": `overlay` draws PNG or SVG; end it in .png or .svg");
  }
  detail::write_whole(path, format == ".svg" ? detail::to_svg(drawing_of(data_->outcome))
                                             : detail::encode_png(overlay()));
}

}  // namespace jobs
}  // namespace contourmatch
