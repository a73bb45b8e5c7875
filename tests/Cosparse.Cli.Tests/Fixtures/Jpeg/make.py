"""Draws overlapping discs, and saves them with Pillow: as a PNG, as a JPEG, and as a JPEG that EXIF turns upright."""
import numpy as np
from PIL import Image

rng = np.random.default_rng(0)
rows, columns = np.mgrid[:96, :115]
picture = np.dstack([60 + rows, 90 + columns / 2, 150 - rows])
for _ in range(30):
    cover = (rng.uniform(5, 18) - np.hypot(rows - rng.uniform(0, 96), columns - rng.uniform(0, 115))).clip(0, 1)
    picture += cover[..., None] * (rng.uniform(40, 210) + rng.uniform(-25, 25, 3) - picture)
image = Image.fromarray(picture.round().astype(np.uint8))
image.save("tiles.png")
image.save("tiles.jpg", quality=20, subsampling="4:2:2")
exif = Image.Exif()
exif[0x0112] = 6
image.rotate(90, expand=True).save("tiles-turned.jpg", quality=20, subsampling="4:2:2", exif=exif)
