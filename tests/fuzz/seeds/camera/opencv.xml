<s><camera_matrix><data>400 0 320 0 400 240 0 0 1</data></camera_matrix><dist>0.1 0 0 0 0</dist></s>
