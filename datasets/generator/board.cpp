#include <opencv2/imgproc.hpp>

#include "synthetic.hpp"

namespace contourmatch::synthetic {
namespace {

/// Words are drawn this much finer than the picture.
constexpr double fineness = 4;

/// The share of each pixel that is ink.
cv::Mat1f ink_of(const Label& label, cv::Size size) {
  constexpr int font = cv::FONT_HERSHEY_SIMPLEX;
  constexpr double font_scale = 1.4 * fineness;
  constexpr int stroke = 4 * static_cast<int>(fineness);
  const cv::Size box = cv::getTextSize(label.text, font, font_scale, stroke, nullptr);
  cv::Mat1b word(box + cv::Size(4 * stroke, 4 * stroke), 0);
  cv::putText(word, label.text, {2 * stroke, box.height + 2 * stroke}, font, font_scale, 255,
              stroke, cv::LINE_AA);
  cv::Mat1f soft;
  word.convertTo(soft, CV_32F, 1.0 / 255);
  cv::GaussianBlur(soft, soft, {}, 0.5 * fineness);
  const Pose pose = label.pose * Pose{1 / fineness,
                                      0,
                                      -word.cols / (2 * fineness),
                                      0,
                                      1 / fineness,
                                      -word.rows / (2 * fineness)};
  cv::Mat1f ink;
  cv::warpAffine(soft, ink, cv::Matx23d(pose.xx, pose.xy, pose.tx, pose.yx, pose.yy, pose.ty),
                 size);
  return ink;
}

}  // namespace

cv::Mat1b render_board(const std::vector<Label>& labels, cv::Size size, int tracks,
                       cv::RNG& random) {
  cv::Mat1f board(size.height / 40 + 2, size.width / 40 + 2);
  random.fill(board, cv::RNG::NORMAL, 80, 8);
  cv::resize(board, board, size, 0, 0, cv::INTER_CUBIC);
  for (int track = 0; track < tracks; ++track) {
    cv::Point from;
    from.x = random.uniform(0, size.width);
    from.y = random.uniform(0, size.height);
    for (int leg = 0; leg < 3; ++leg) {
      const Pose turn = Pose::from_degrees(45 * random.uniform(0, 8));
      const Point step = turn * Point{random.uniform(30.0, 150.0), 0};
      const cv::Point to = from + cv::Point(cvRound(step.x), cvRound(step.y));
      cv::line(board, from, to, 115, 4);
      from = to;
    }
    cv::circle(board, from, 7, 200, 4);
  }
  for (const Label& label : labels) {
    board += ink_of(label, size).mul(230 - board);
  }
  cv::GaussianBlur(board, board, {}, 0.7);
  cv::Mat1b picture(size);
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) {
      const double light = 1 - 0.5 * x / std::max(size.width, 640);
      picture(y, x) = cv::saturate_cast<std::uint8_t>(light * board(y, x) + random.gaussian(2));
    }
  }
  return picture;
}

}  // namespace contourmatch::synthetic
