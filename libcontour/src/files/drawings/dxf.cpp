// The structure of a DXF drawing: its unit, layers and blocks.
#include <algorithm>
#include <map>

#include "files/drawings/drawings.hpp"
#include "files/drawings/dxf_curves.hpp"
#include "files/outlines/text.hpp"

namespace contourmatch::detail {
namespace {

using Records = std::span<const DxfRecord>;

/// Annotation, and the records that belong to another.
bool is_no_geometry(std::string_view type) {
  return is_one_of(
      type,
      "TEXT MTEXT RTEXT ATTRIB ATTDEF DIMENSION ARC_DIMENSION LARGE_RADIAL_DIMENSION LEADER "
      "MLEADER "
      "MULTILEADER TOLERANCE ACAD_TABLE WIPEOUT POINT XLINE RAY VIEWPORT VERTEX SEQEND");
}

Pen pen_of(std::string_view line_type) {
  const std::string name = lower_case(line_type);
  const auto has_any = [&](std::initializer_list<const char*> parts) {
    return std::ranges::any_of(
        parts, [&](const char* part) { return name.find(part) != std::string::npos; });
  };
  return has_any({"center", "centre", "dashdot", "iso04", "iso08", "iso10"}) ? Pen::centre_line
         : has_any({"hidden", "dash", "phantom", "iso02", "iso03", "iso05"}) ? Pen::hidden_line
                                                                             : Pen::outline;
}

Sheet::Scale scale_of(const DxfRecord& header) {
  constexpr double survey_foot = 1.2e6 / 3937;
  static const std::map<double, Sheet::Scale> units{{1, {"in", 25.4}},
                                                    {2, {"ft", 304.8}},
                                                    {3, {"mi", 1609344}},
                                                    {4, {"mm", 1}},
                                                    {5, {"cm", 10}},
                                                    {6, {"m", 1e3}},
                                                    {7, {"km", 1e6}},
                                                    {8, {"microinch", 25.4e-6}},
                                                    {9, {"mil", 0.0254}},
                                                    {10, {"yd", 914.4}},
                                                    {12, {"nm", 1e-6}},
                                                    {13, {"micrometre", 1e-3}},
                                                    {14, {"dm", 100}},
                                                    {11, {"angstrom", 1e-7}},
                                                    {15, {"dam", 1e4}},
                                                    {16, {"hm", 1e5}},
                                                    {17, {"Gm", 1e12}},
                                                    {18, {"au", 1.495978707e14}},
                                                    {19, {"light year", 9.4607304725808e18}},
                                                    {20, {"parsec", 3.0856775814913673e19}},
                                                    {21, {"US survey ft", survey_foot}},
                                                    {22, {"US survey in", survey_foot / 12}},
                                                    {23, {"US survey yd", 3 * survey_foot}},
                                                    {24, {"US survey mi", 5280 * survey_foot}}};
  const auto name = std::ranges::find(header.groups, "$INSUNITS", &DxfGroup::text);
  const double code = header.groups.end() - name > 1 ? name[1].number : 0;
  return std::isfinite(code) && units.contains(code) ? units.at(code) : Sheet::Scale{};
}

class DxfDrawing {
 public:
  DxfDrawing(Records records, std::string code_page) : code_page_(std::move(code_page)) {
    const auto up_to = [&](Records::iterator from, std::string_view type) {
      return Records(from + 1, std::find_if(from + 1, records.end(), [&](const DxfRecord& record) {
                       return record.type == type || record.type == from->type;
                     }));
    };
    for (auto record = records.begin(); record != records.end(); ++record) {
      if (record->type == "SECTION" && record->text(2) == "HEADER") {
        scale = scale_of(*record);
      } else if (record->type == "SECTION" && record->text(2) == "ENTITIES") {
        entities_ = up_to(record, "ENDSEC");
      } else if (record->type == "LAYER") {
        layers_[lower_case(record->text(2))] = &*record;
      } else if (record->type == "DICTIONARY" || record->type == "SPATIAL_FILTER") {
        objects_[record->text(5)] = &*record;
      } else if (record->type == "BLOCK") {
        blocks_[lower_case(record->text(2))] = {&*record, up_to(record, "ENDBLK")};
      }
    }
    count(entities_, 0);
  }

  void draw(Sheet& sheet) const { draw(entities_, {}, sheet); }

  Sheet::Scale scale;

 private:
  struct Block {
    const DxfRecord* header = nullptr;
    Records entities;
    std::optional<double> size;  ///< What it expands to, once that is known.
  };
  /// What the entities of a block take from its reference.
  struct Context {
    Pose transform;
    std::string_view layer = "0";
    std::string_view line_type;
    bool is_selected = false;
    std::size_t depth = 0;
  };

  static Point grid_of(const DxfRecord& insert) {
    return {std::floor(std::max(insert.number(70), 1.0)),
            std::floor(std::max(insert.number(71), 1.0))};
  }

  double count(Records entities, std::size_t depth) {
    double total = 0;
    for (const DxfRecord& entity : entities) {
      total += 1 + std::floor(static_cast<double>(entity.groups.size()) / 64);
      check_expansion(depth, 0);
      if (const auto found =
              entity.type == "INSERT" ? blocks_.find(lower_case(entity.text(2))) : blocks_.end();
          found != blocks_.end()) {
        Block& block = found->second;
        block.size = block.size ? *block.size : count(block.entities, depth + 1);
        total += grid_of(entity).x * grid_of(entity).y * (1 + *block.size);
      }
    }
    check_expansion(depth, total);
    return total;
  }

  void draw(Records entities, const Context& outer, Sheet& sheet) const {
    constexpr int frozen_flag = 1;
    static const DxfRecord plain_layer;
    check_expansion(outer.depth, 0);
    for (std::size_t i = 0; i < entities.size(); ++i) {
      const DxfRecord& entity = entities[i];
      const bool is_in_paper_space = entity.number(67) != 0;
      if (is_no_geometry(entity.type) || is_in_paper_space || entity.number(60) != 0) {
        continue;
      }
      Context own = outer;
      own.layer = entity.text(8, "0") == "0" ? outer.layer : entity.text(8);
      const std::string name = lower_case(own.layer);
      const DxfRecord& layer = layers_.contains(name) ? *layers_.at(name) : plain_layer;
      const std::string by = lower_case(entity.text(6, "bylayer"));
      own.line_type = by == "byblock"   ? outer.line_type
                      : by == "bylayer" ? layer.text(6)
                                        : entity.text(6);
      const bool is_named = sheet.selects(dxf_name(own.layer, code_page_));
      own.is_selected |= is_named;
      // To name a layer of dashed lines is to ask for them.
      const Pen pen = entity.type == "HATCH" ? Pen::hatch_boundary : pen_of(own.line_type);
      sheet.set_pen(
          pen == Pen::hidden_line && is_named && pen_of(layer.text(6)) == pen ? Pen::outline : pen);
      const bool is_shown =
          !layer.has_flag(frozen_flag) && layer.number(62) >= 0 && name != "defpoints";
      if (entity.type == "INSERT") {
        if (own.is_selected || !layer.has_flag(frozen_flag)) {
          insert(entity, own, sheet);
        }
      } else if ((sheet.reads_all_layers() ? is_shown : own.is_selected) &&
                 !draw_dxf_entity(entities.subspan(i), outer.transform, sheet)) {
        sheet.leave_out(entity.type);
      }
    }
  }

  /// Whether a spatial filter, as XCLIP makes, is among the objects that a record owns.
  bool is_clipped(const DxfRecord& owner, int depth = 0) const {
    constexpr int filter_depth = 3;  // Its own dictionary, that of the filters, and the filter.
    constexpr std::size_t most_groups = 32;
    return owner.type == "SPATIAL_FILTER"
               ? owner.number(71, 1) != 0
               : depth < filter_depth &&
                     std::ranges::any_of(
                         std::span(owner.groups).first(std::min(owner.groups.size(), most_groups)),
                         [&](const DxfGroup& group) {
                           return (group.code == 350 || group.code == 360) &&
                                  objects_.contains(group.text) &&
                                  is_clipped(*objects_.at(group.text), depth + 1);
                         });
  }

  void insert(const DxfRecord& entity, Context context, Sheet& sheet) const {
    constexpr int external_flag = 4;
    const auto found = blocks_.find(lower_case(entity.text(2)));
    if (found == blocks_.end() || found->second.header->has_flag(external_flag)) {
      sheet.leave_out("the missing or external block " + std::string(entity.text(2)));
      return;
    }
    if (is_clipped(entity)) {
      sheet.leave_out("the effect of a block's clip");
    }
    const Block& block = found->second;
    const Pose placed = context.transform * object_to_world(entity) *
                        Pose::from_degrees(entity.number(50), entity.point(10));
    const Pose scaled = Pose{.xx = entity.number(41, 1), .yy = entity.number(42, 1)} *
                        Pose::from_degrees(0, -block.header->point(10));
    ++context.depth;
    for (int row = 0; row < grid_of(entity).y; ++row) {
      for (int column = 0; column < grid_of(entity).x; ++column) {
        context.transform =
            placed * Pose{.tx = column * entity.number(44), .ty = row * entity.number(45)} * scaled;
        draw(block.entities, context, sheet);
      }
    }
  }

  std::string code_page_;
  Records entities_;
  std::map<std::string_view, const DxfRecord*> objects_;  ///< By their handles.
  std::map<std::string, const DxfRecord*> layers_;
  std::map<std::string, Block> blocks_;
};

}  // namespace

Contents read_dxf(std::string_view bytes, const OutlineOptions& options) {
  const std::vector<DxfRecord> records = read_dxf_records(bytes);
  const DxfDrawing drawing(records, dxf_code_page(bytes));
  return Sheet::trace(options, drawing.scale, true, [&](Sheet& sheet) { drawing.draw(sheet); });
}

}  // namespace contourmatch::detail
