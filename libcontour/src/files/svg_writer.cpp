#include "files/svg_writer.hpp"

#include "files/writers.hpp"

namespace contourmatch::detail {

SvgWriter::SvgWriter(Point corner, Point size, Attributes attributes, bool is_in_html) {
  attributes.insert(attributes.begin(),
                    {{"viewBox", to_text(corner, ' ') + ' ' + to_text(size, ' ')},
                     {"fill-rule", "evenodd"},
                     {"stroke-linecap", "round"},
                     {"stroke-linejoin", "round"}});
  if (!is_in_html) {
    attributes.insert(attributes.begin(), {"xmlns", "http://www.w3.org/2000/svg"});
  }
  open("svg", attributes);
  svg_ += ">\n";
}

void SvgWriter::add(std::string_view tag, const Attributes& attributes, std::string_view text) {
  open(tag, attributes);
  if (text.empty()) {
    svg_ += "/>\n";
    return;
  }
  svg_ += '>';
  svg_ += escaped_markup(text);
  svg_.append("</").append(tag).append(">\n");
}

void SvgWriter::open(std::string_view tag, const Attributes& attributes) {
  svg_.append("<").append(tag);
  for (const auto& [name, value] : attributes) {
    svg_.append(" ").append(name).append("=\"");
    svg_ += escaped_markup(value);
    svg_ += '"';
  }
}

std::string escaped_markup(std::string_view text) {
  std::string escaped;
  for (const char c : text) {
    if (std::string_view("&<>\"").find(c) == std::string_view::npos) {
      escaped += c;
    } else {
      escaped.append("&#").append(std::to_string(c)).append(";");
    }
  }
  return escaped;
}

std::string svg_path_data(const Path& path, bool closed) {
  std::string data;
  for (const Point point : path) {
    data += data.empty() ? 'M' : 'L';
    data += to_text(point, ' ');
  }
  return path.size() == 1 || (closed && !path.empty()) ? data + 'Z' : data;
}

}  // namespace contourmatch::detail
