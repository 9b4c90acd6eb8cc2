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
plane_to_rays: !!opencv-matrix
  rows: 3
  cols: 3
  dt: d
  data: [3.790743390987332, 0, 0, -0.027707840613086572, 3.7791832023994383, 0, 0.2636224938324158, 0.3972081604170832, 420]
camera_matrix: !!opencv-matrix
  rows: 3
  cols: 3
  dt: d
  data: [720, 0, 405, 0, 718, 294, 0, 0, 1]
