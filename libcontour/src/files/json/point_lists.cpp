#include <algorithm>
#include <deque>
#include <iterator>
#include <string>
#include <utility>

#include "files/json/readers.hpp"
#include "files/outlines/names.hpp"
#include "files/outlines/text.hpp"
#include "files/tables/contours.hpp"

namespace contourmatch::detail {
namespace {

/// Each key is looked up in each record, so their number must be bounded for linear time.
constexpr std::size_t max_record_keys = 100;

/// An object's keys, and its values in the same order.
struct Record {
  std::vector<std::string_view> keys;
  std::vector<Json> values;

  explicit Record(Json object) {
    if (object.size() > 2 * max_record_keys) {
      fail_at(object.line(), "the object has too many keys to be points; save it as GeoJSON");
    }
    for (Json key = object.begin(); key != object.end(); key = key.end().end()) {
      keys.push_back(key.text());
      values.push_back(key.end());
    }
  }
};

Axes axes_of(const std::vector<std::string_view>& keys, std::size_t line) {
  const std::optional<Axes> axes = find_axes(keys);
  if (!axes) {
    fail_at(line,
            "the object is not GeoJSON or LabelMe, and has no \"points\" and no \"x\" and "
            "\"y\"; save the outline as one of these");
  }
  check_axes(keys, *axes, line);
  return *axes;
}

/// Gathers records as the rows of a table, whose other columns may tell contours apart.
class RecordTable {
 public:
  RecordTable(const Record& first, std::size_t line)
      : keys_(first.keys), axes_(axes_of(keys_, line)), contours_(roles()) {}

  const Axes& axes() const { return axes_; }

  /// `values` are in the order of the first record's keys, or missing.
  void add(const std::vector<std::optional<Json>>& values, std::size_t line,
           OutlineBuilder& builder) {
    const std::optional<Json> x = values[axes_.x];
    const std::optional<Json> y = values[axes_.y];
    if (!x || !y) {
      fail_at(line, "a point lacks its " + excerpt(keys_[x ? axes_.y : axes_.x]) + "; add it");
    }
    std::vector<std::string_view> texts(values.size());
    for (std::size_t i = 0; i < values.size(); ++i) {
      if (const std::optional<Json> value = values[i]; value && i != axes_.x && i != axes_.y) {
        const std::optional<double> number = value->number();
        texts[i] = number ? numerals_.emplace_back(std::to_string(*number)) : value->text();
      }
    }
    contours_.add(read_vertex(*x, *y, builder), texts, line);
  }

  std::vector<Path> split(PointsAs points_as) && { return std::move(contours_).split(points_as); }

 private:
  std::vector<Role> roles() const {
    std::vector<Role> result(keys_.size());
    std::transform(keys_.begin(), keys_.end(), result.begin(), role_of);
    return result;
  }

  std::vector<std::string_view> keys_;
  Axes axes_;
  ContourSplitter contours_;
  std::deque<std::string> numerals_;
};

/// [{"x": 1, "y": 2}, ...]
std::vector<Path> read_records(Json list, OutlineBuilder& builder) {
  const Record first(list.begin());
  RecordTable table(first, list.begin().line());
  std::vector<std::string> keys(first.keys.size());
  std::transform(first.keys.begin(), first.keys.end(), keys.begin(), lower_case);
  std::vector<std::optional<Json>> values(keys.size());
  for (const Json record : list) {
    std::transform(keys.begin(), keys.end(), values.begin(),
                   [&](const std::string& key) { return record.find(key); });
    table.add(values, record.line(), builder);
  }
  return std::move(table).split(builder.points_as());
}

/// The values of an array, or of an object as pandas writes a column, with a key for each row.
std::vector<Json> column_values(Json column) {
  std::vector<Json> values;
  const bool keyed = column.is(JsonKind::object);
  for (Json value = column.begin(); value != column.end(); ++value) {
    values.push_back(keyed ? ++value : value);
  }
  return values;
}

/// {"x": [1, ...], "y": [2, ...]}
std::vector<Path> read_columns(Json object, OutlineBuilder& builder) {
  const Record record(object);
  RecordTable table(record, object.line());
  std::vector<std::vector<Json>> columns(record.values.size());
  std::transform(record.values.begin(), record.values.end(), columns.begin(), column_values);
  const std::size_t count = columns[table.axes().x].size();
  if (count == 0 || count != columns[table.axes().y].size()) {
    fail_at(object.line(), "x and y must be arrays of one length; give each point both");
  }
  std::vector<std::optional<Json>> values(columns.size());
  for (std::size_t i = 0; i < count; ++i) {
    std::transform(columns.begin(), columns.end(), values.begin(), [&](const auto& column) {
      return column.size() == count ? std::optional(column[i]) : std::nullopt;
    });
    table.add(values, object.line(), builder);
  }
  return std::move(table).split(builder.points_as());
}

bool is_flat_array(Json value) {
  return value.is(JsonKind::array) && !value.empty() && !value.begin().is(JsonKind::array) &&
         !value.begin().is(JsonKind::object);
}

/// The [x, y] of a point, which OpenCV wraps in one more array.
Json unwrap(Json point) {
  const bool wrapped = point.is(JsonKind::array) && !point.empty() &&
                       point.begin().end() == point.end() && is_flat_array(point.begin());
  return wrapped ? point.begin() : point;
}

bool has_only_wrapped_points(Json list) {
  Json point = list.begin();
  while (point != list.end() && unwrap(point) != point) {
    ++point;
  }
  return point == list.end();
}

/// A third number is z only if it is constant. Otherwise the first may be an index, or two long
/// arrays all the x and all the y.
Path read_pairs(Json list, OutlineBuilder& builder) {
  const auto third = [](Json position) {
    return position.size() == 3 ? position.begin().end().end().number() : std::nullopt;
  };
  const std::optional<double> z = list.size() >= 3 ? third(unwrap(list.begin())) : std::nullopt;
  Path path;
  for (const Json point : list) {
    const Json position = expect_array(unwrap(point), "x and y");
    if (z ? third(position) != z : position.size() != 2) {
      fail_at(position.line(), "a point has " + std::to_string(position.size()) +
                                   " values; give each as [x, y] or as {\"x\": ..., \"y\": ...}");
    }
    path.push_back(read_position(position, builder));
  }
  return path;
}

void collect(Json value, std::vector<Path>& lists, OutlineBuilder& builder) {
  const auto append = [&](std::vector<Path> more) {
    std::move(more.begin(), more.end(), std::back_inserter(lists));
  };
  if (value.is(JsonKind::object)) {
    append(read_columns(value, builder));
    return;
  }
  if (expect_array(value, "points").empty()) {
    return;
  }
  const Json first = value.begin();
  if (is_flat_array(value)) {
    fail_at(value.line(), "a flat array does not say how its values pair; write [[x, y], ...]");
  }
  if (first.is(JsonKind::object)) {
    append(read_records(value, builder));
  } else if (is_flat_array(first) || has_only_wrapped_points(value)) {
    lists.push_back(read_pairs(value, builder));
  } else {
    for (const Json member : value) {
      collect(member, lists, builder);
    }
  }
}

}  // namespace

void read_point_lists(Json value, OutlineBuilder& builder) {
  std::vector<Path> lists;
  collect(value, lists, builder);
  builder.add_lists(std::move(lists));
}

}  // namespace contourmatch::detail
