#include "labelled_scenes.hpp"

#include <opencv2/core.hpp>

#include "contourmatch/error.hpp"

namespace contourmatch::fit {
namespace {

Point point_in(const cv::FileNode& pair) {
  return {pair[0].real(), pair[1].real()};
}

}  // namespace

bool LabelledInstance::is_met_by(const std::filesystem::path& file, const Pose& pose) const {
  constexpr double most_degrees = 20;
  return file.filename().string().starts_with(model) && norm(pose * point - position) <= reach &&
         (period_deg == 0 ||
          std::abs(std::remainder(pose.angle_deg() - angle_deg, period_deg)) <= most_degrees);
}

std::vector<LabelledScene> read_labelled_scenes(const std::filesystem::path& folder) {
  const cv::FileStorage file(folder / "labels.json", cv::FileStorage::READ);
  if (!file.isOpened()) {
    throw InputError((folder / "labels.json").string() + ": cannot be read");
  }
  std::vector<LabelledScene> scenes;
  for (const cv::FileNode& node : file["scenes"]) {
    LabelledScene& scene = scenes.emplace_back();
    scene.source = node["source"].string();
    scene.scene = folder / node["scene"].string();
    for (const cv::FileNode& model : node["models"]) {
      scene.models.push_back(folder / model.string());
    }
    if (const cv::FileNode range = node["scale_range"]; !range.empty()) {
      scene.options.scale_range = Range{range[0].real(), range[1].real()};
    }
    scene.options.threads = 1;
    cv::read(node["weight"], scene.weight, 1.0);
    cv::read(node["copy_weight"], scene.copy_weight, scene.weight);
    scene.options.method = node["method"].string() == "outline" ? Method::outline : Method::edges;
    for (const cv::FileNode& one : node["instances"]) {
      scene.instances.push_back({one["model"].string(), point_in(one["point"]),
                                 point_in(one["position"]), one["reach"].real(),
                                 one["angle_deg"].real(), one["period_deg"].real(),
                                 one["optional"].real() != 0});
    }
  }
  return scenes;
}

}  // namespace contourmatch::fit
