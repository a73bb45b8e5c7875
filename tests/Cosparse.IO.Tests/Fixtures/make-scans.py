"""Writes the TIFF, HDF5, NIfTI, cfl, Matrix Market and other fixtures with their usual writers. Run it from here."""
import gzip
import subprocess

import h5py
import nibabel
import numpy as np
import scipy.io
import scipy.sparse
import tifffile
from PIL import Image

ramp = np.arange(24).reshape(2, 3, 4)
waves = ramp - 2j * ramp
matrix = np.array([[1, 0, 2, 0, 0, 0], [0, 0, 0, 0, 0, 3], [0, 4, 0, 0, 0, 0], [5, 0, 0, 0, 6, 0]], float)
row, column = np.mgrid[:19, :21]
slope = np.dstack([5 * row, 6 * column, 3 * (row + column)]).astype("u1")
profile = bytes(16) + b"RGB " + bytes(range(108))

grey = dict(photometric="minisblack")
tifffile.imwrite("big-endian.tif", ramp.astype("f8"), bigtiff=True, byteorder=">", **grey)
tifffile.imwrite("complex.tif", waves.astype("c8"), **grey)
tifffile.imwrite("tiles.tif", slope.astype("u2"), tile=(16, 16), compression="zlib", predictor=True)
tifffile.imwrite("planes.tif", slope.transpose(2, 0, 1), photometric="rgb", planarconfig="separate", rowsperstrip=7)
hyperstack = np.arange(120, dtype="u2").reshape(2, 3, 4, 5)
tifffile.imwrite(
    "imagej.tif", hyperstack, imagej=True, resolution=(4, 4), metadata=dict(unit="um", spacing=2.5, axes="ZCYX"))
tifffile.imwrite("ome.tif", hyperstack, ome=True, **grey,
                 metadata=dict(axes="ZCYX", PhysicalSizeX=.25, PhysicalSizeY=.25, UUID="0"))
picture = Image.fromarray(slope)
picture.save("lzw.tif", compression="tiff_lzw", icc_profile=profile, dpi=(300, 150))
picture.save("packbits.tif", compression="packbits")
picture.save("jpeg.tif", compression="jpeg", quality=95)
Image.fromarray(row > column).save("fax.tif", compression="group4")

picture.save("colour.bmp")
picture.save("colour.ppm")
picture.save("profile.png", icc_profile=profile, dpi=(300, 150))
Image.fromarray(slope[..., 0]).save("grey.bmp")
turned = Image.Exif()
turned[274] = 6
picture.rotate(90, expand=True).save("turned.jpg", exif=turned, quality=95, icc_profile=profile, dpi=(150, 300))
picture.save("progressive.jpg", progressive=True, quality=95)

affine = np.array([[0, -3, 0, 10], [2, 0, 0, 20], [0, 0, -4, 30], [0, 0, 0, 1]], float)
volume = nibabel.Nifti1Image(ramp.astype("i2"), affine)
volume.set_qform(affine, 1)
volume.to_filename("plain.nii")
nibabel.Nifti1Pair(ramp.astype("f4"), affine).to_filename("pair.img")
scaled = nibabel.Nifti2Image((2 * ramp + 6).astype(">i2"), affine, nibabel.Nifti2Header(endianness=">"), dtype="i2")
scaled.header.set_slope_inter(.5, -3)
scaled.to_filename("scaled.nii.gz")
colours = slope[:, :, None].copy().view([("R", "u1"), ("G", "u1"), ("B", "u1")])[..., 0]
nibabel.Nifti1Image(colours, affine).to_filename("colour.nii")

noise = np.random.default_rng(0).integers(0, 1 << 16, (4, 8), dtype="u2")
for name, version in ("old.h5", "earliest"), ("new.h5", "latest"):
    with h5py.File(name, "w", libver=version) as file:
        file["note"] = "text"
        file["group/big"] = ramp.astype(">f4")
        file["group/loop"] = file["group"]
        file["odd"] = ramp % 2 == 1
        file.create_dataset("waves", data=waves, chunks=(1, 2, 3), compression="gzip", shuffle=True, fletcher32=True)
with h5py.File("lzf.h5", "w", libver="latest") as file:
    file["noise"] = noise
    file.create_dataset("ramp", data=ramp, compression="lzf", shuffle=True)
    file.create_dataset("packed", data=noise, compression="lzf")
    file.create_dataset("shuffled", data=noise, compression="lzf", shuffle=True)

scipy.io.savemat("version4.mat", format="4", mdict={
    "note": "text", "matrix": matrix - 2j * matrix, "sparse": scipy.sparse.csc_matrix(matrix - 2j * matrix)})
with h5py.File("version73.mat", "w", userblock_size=512) as file:
    def variable(name, kind, data=None, **attributes):
        item = file.create_group(name) if data is None else file.create_dataset(name, data=data)
        item.attrs.update(MATLAB_class=np.bytes_(kind), **attributes)
        return item

    variable("note", "char", np.array([[104], [105]], "u2"))
    variable("settings", "struct")
    variable("odd", "logical", (ramp.T % 2).astype("u1"))
    variable("waves", "single", waves.T.astype("c8", order="C").view([("real", "f4"), ("imag", "f4")]))
    variable("empty", "double", np.array([0, 3], "u8"), MATLAB_empty=np.uint8(1))
    columns = scipy.sparse.csc_matrix(matrix)
    variable("sparse", "double", MATLAB_sparse=np.uint64(4)).update(
        data=columns.data, ir=columns.indices.astype("u8"), jc=columns.indptr.astype("u8"))
with open("version73.mat", "r+b") as file:
    file.write(b"MATLAB 7.3 MAT-file".ljust(116) + bytes(8) + b"\0\2IM")

scipy.io.mmwrite("dense.mtx", matrix - 2j * matrix, precision=2)
scipy.io.mmwrite("sparse.mtx", scipy.sparse.coo_matrix(matrix), comment="A comment", precision=2)
with open("sparse.mtx", "rb") as plain, gzip.GzipFile("sparse.mtx.gz", "wb", mtime=0) as packed:
    packed.write(plain.read())

subprocess.run(["bart", "index", "1", "3", "index"], check=True)
