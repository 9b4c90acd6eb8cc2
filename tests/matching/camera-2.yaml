%YAML:1.0
---
contourmatch_calibration: 2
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
  data: [0.8950010536885082, 0.41747345882908393, -342.11979953878676, 0.3671761226451091, -0.8895165402732212, -279.87328164528265, 0.2532879958777433, -0.18567777398934887, 283.29280238793535]
camera_matrix: !!opencv-matrix
  rows: 3
  cols: 3
  dt: d
  data: [720, 0, 405, 0, 718, 294, 0, 0, 1]
