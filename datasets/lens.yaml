%YAML:1.0
---
contourmatch_calibration: 1
image_width: 800
image_height: 600
distortion_model: plumb_bob
distortion_coefficients: !!opencv-matrix
  rows: 1
  cols: 4
  dt: d
  data: [-0.25, 0.08, 6e-04, -4e-04]
camera_matrix: !!opencv-matrix
  rows: 3
  cols: 3
  dt: d
  data: [720, 0, 405, 0, 718, 294, 0, 0, 1]
