#include "files/svg_writer.hpp"

#include "files/writers.hpp"

namespace contourmatch::detail {

SvgWriter::SvgWriter(Point corner, Point size, Attributes attributes) {
  attributes.insert(attributes.begin(),
                    {{"xmlns", "http://www.w3.org/2000/svg"},
                     {"viewBox", to_text(corner, ' ') + ' ' + to_text(size, ' ')},
                     {"fill-rule", "evenodd"},
                     {"stroke-linecap", "round"},
                     {"stroke-linejoin", "round"}});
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
  append_escaped(text);
  svg_.append("</").append(tag).append(">\n");
}

void SvgWriter::open(std::string_view tag, const Attributes& attributes) {
  svg_.append("<").append(tag);
  for (const auto& [name, value] : attributes) {
    svg_.append(" ").append(name).append("=\"");
    append_escaped(value);
    svg_ += '"';
  }
}

void SvgWriter::append_escaped(std::string_view text) {
  for (const char c : text) {
    if (std::string_view("&<>\"").find(c) == std::string_view::npos) {
      svg_ += c;
    } else {
      svg_.append("&#").append(std::to_string(c)).append(";");
    }
  }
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
