K: [[400, 0, 321], [0, 400, 241], [0, 0, 1]]
RadialDistortion: [-0.2, 0.1]
ImageSize: [480, 640]
