"""Writes the scans in this folder with BART, ismrmrd-tools and h5py. Run it from here."""
import glob
import os
import subprocess

import h5py
import numpy as np

for name in glob.glob("*.h5"):
    os.remove(name)

subprocess.run("""set -e
ismrmrd_generate_cartesian_shepp_logan -m 24 -c 4 -a 2 -w 12 -C -n 0.002 -o tools.h5
bart phantom -x 24 -s 4 -k t1
bart resize -c 1 20 t1 grid
bart ecalib -m1 -r 16 -k 4 -c 0 grid maps
bart fft -iu 3 grid t2
bart fmac -C -s 8 t2 maps grid-image
bart traj -r -x 48 -y 31 t3
bart scale 0.5 t3 spokes
bart phantom -x 24 -s 4 t4
bart nufft spokes t4 radial
bart rss 8 t4 radial-image
rm t[1-4].*
sed -i '3,$d' *.hdr""", shell=True, check=True, stdout=subprocess.DEVNULL)

RECORD = h5py.File("tools.h5")["dataset/data"].dtype
CALIBRATION, NAVIGATOR = 1 << 19, 1 << 22


def coil_images(*shape):
    """Two smooth blobs, which no flip or exchange of axes leaves as they are, seen by three coils."""
    axes = np.meshgrid(*[(np.arange(n) - n // 2) / n for n in shape], indexing="ij")
    blob = lambda *centre: np.exp(-sum((a - c) ** 2 for a, c in zip(axes, centre)) / .02)
    x = blob(.1, -.05, .05) + .5 * blob(-.1, .12, -.1)
    return np.stack([x * np.exp((.5 + 3j) * (np.cos(t) * axes[0] + np.sin(t) * axes[1])) for t in (0, 2, 4)])


def spectrum(images, rank):
    axes = range(-rank, 0)
    return np.fft.fftshift(np.fft.fftn(np.fft.ifftshift(images, axes), axes=axes, norm="ortho"), axes)


def header(encoded, image, more=""):
    def space(name, size):
        xyz = lambda values: "".join(f"<{a}>{v}</{a}>" for a, v in zip("xyz", values))
        millimetres = xyz(np.multiply(size, (2, 3, 5)))
        return f"<{name}><matrixSize>{xyz(size)}</matrixSize><fieldOfView_mm>{millimetres}</fieldOfView_mm></{name}>"
    return ('<ismrmrdHeader xmlns="http://www.ismrm.org/ISMRMRD"><encoding>'
            f'{space("encodedSpace", encoded)}{space("reconSpace", image)}{more}</encoding></ismrmrdHeader>')


def readout(values, flags=0, points=np.zeros((0, 0)), discard=0, centre=0, **counters):
    record = np.zeros((), RECORD)
    head = record["head"]
    head["active_channels"], head["number_of_samples"] = values.shape
    head["flags"], head["discard_pre"], head["center_sample"] = flags, discard, centre
    head["trajectory_dimensions"] = points.shape[1]
    for name, value in counters.items():
        head["idx"][name] = value
    return head[()], points.astype("f4").ravel(), values.astype("c8").ravel().view("f4")


def ismrmrd(name, xml, readouts, images):
    with h5py.File(name, "w") as file:
        file.create_dataset("dataset/xml", data=[xml], dtype=h5py.string_dtype("ascii"))
        file["dataset/data"] = np.array(readouts, RECORD)
        file["truth"] = np.linalg.norm(images, axis=0).astype("f4")


# 3-D, with a readout that is oversampled twice, and whose first two samples are to be discarded.
images = coil_images(8, 10, 6)
k = spectrum(np.pad(images, [(0, 0), (0, 0), (0, 0), (3, 3)]), 3)
ismrmrd("volume.h5", header((12, 10, 8), (6, 10, 8)), [
    readout(np.c_[np.ones((3, 2)), k[:, z, y]], discard=2, centre=8, kspace_encode_step_1=y, kspace_encode_step_2=z)
    for z in range(8) for y in range(10)], images.transpose(0, 3, 1, 2))

# Two slices of every second line, in two averages, with a navigator and a calibration scan of another contrast.
images = coil_images(16, 14)[:, None] * np.reshape([1, 3], (2, 1, 1))
k, lines = spectrum(images, 2), [readout(np.ones((3, 14)), NAVIGATOR, kspace_encode_step_1=8)]
for s in 1, 0:
    lines += [readout(7j * k[:, s, y], CALIBRATION, kspace_encode_step_1=y, slice=s) for y in range(2, 14)]
    lines += [readout(gain * k[:, s, y], kspace_encode_step_1=y, slice=s, average=average)
              for average, gain in enumerate([.5, 1.5]) for y in range(0, 16, 2)]
separate = "<parallelImaging><calibrationMode>separate</calibrationMode></parallelImaging>"
ismrmrd("separate.h5", header((14, 16, 1), (14, 16, 1), separate), lines, images)

# Spokes by the direct sum, with coordinates as x, y.
images, (y, x) = coil_images(16, 16), np.mgrid[-8:8, -8:8]
spokes = [np.outer(np.arange(-16, 16) / 32, [np.cos(t), np.sin(t)]) for t in np.arange(21) * np.pi / 21]
sample = lambda p: np.einsum("cyx,yxs->cs", images, np.exp(-2j * np.pi * np.stack([x, y], -1) @ p.T)) / 16
ismrmrd("radial.h5", header((16, 16, 1), (16, 16, 1), "<trajectory>radial</trajectory>"),
        [readout(sample(p), points=p, kspace_encode_step_1=i) for i, p in enumerate(spokes)], images)

# The fastMRI layout: slices × coils × readout × lines, beside other arrays.
images = coil_images(16, 18)[None] * np.reshape([1, 2], (2, 1, 1, 1))
with h5py.File("fastmri.h5", "w") as file:
    file["mask"] = mask = (np.arange(18) % 2 == 1) | (abs(np.arange(18) - 9) < 6)
    file["kspace"] = (spectrum(np.pad(images, [(0, 0), (0, 0), (8, 8), (0, 0)]), 2) * mask).astype("c8")
    file["truth"] = np.linalg.norm(images, axis=1)[..., 1:-1].astype("f4")
    file["ismrmrd_header"] = header((32, 18, 1), (16, 16, 1)).encode()
