"""Scans as Fiji, tifffile and scanners save them."""

import unittest

import numpy
import tifffile
from PIL import Image

from support import ProgramTest

VOLUME = numpy.random.default_rng(18).integers(1, 250, (11, 5, 6)).astype("u1")


class Scans(ProgramTest):
    def tiff(self, values=VOLUME, name="a.tif", **keywords):
        tifffile.imwrite(self.folder / name, values, **keywords)
        return name

    def assert_reads_as(self, values, image, *options):
        """The first moments tell whether each voxel is in its place."""
        centres = numpy.meshgrid(*[(numpy.arange(n) + 0.5) / n for n in values.shape[::-1]])
        weights = sum(3**i * centre for i, centre in enumerate(centres)).swapaxes(0, 1).T
        mesh = "--mesh=cube:1" if values.ndim == 3 else "--mesh=square:1"
        problem = [mesh, "--degree=1", "--reaction=1", "--source=grey * (x + 3*y + 9*z)"]
        result, warnings = self.result_and_warnings(*problem, "--image", image, *options)
        self.assert_close(result["integral"], numpy.mean(values * weights))
        return warnings

    def test_raw_volumes(self):
        VOLUME.astype(">i2").tofile(self.folder / "a.raw")
        self.assert_reads_as(VOLUME, "a.raw", "--raw=6; 5; 11; >int16")
        self.assert_refused(["660", "330"], "--info", "--image=a.raw", "--raw=6; 5; 11; uint8")
        self.assert_refused(["--raw"], "--info", "--image=a.raw")

    def test_folders_in_natural_order(self):
        self.write("stack/scan.log", "")
        for z, values in enumerate(VOLUME):
            picture = Image.fromarray(values).convert(["L", "L", "P", "RGBA"][z % 4])
            picture.save(self.folder / f"stack/s{z}.{'png' if z % 4 else 'TIF'}")
        self.assertEqual(self.assert_reads_as(VOLUME, "stack"), "")
        (self.folder / "stack/s5.png").unlink()
        self.assertIn("missing", self.assert_reads_as(numpy.delete(VOLUME, 5, 0), "stack"))
        Image.fromarray(VOLUME[0, :2]).save(self.folder / "stack/s5.png")
        self.assert_refused(["s5.png", "6 x 2", "6 x 5"], "--info", "--image=stack", ranks=2)
        for name in ("z0_c0", "z0_c1", "z1_c0", "z1_c1"):
            self.write(f"two/{name}.tif", "")
        self.assert_refused(["channels"], "--info", "--image=two")
        self.write("stack/mask1.png", "")
        self.assert_refused(["series"], "--info", "--image=stack")

    def test_png_of_sixteen_bits_and_of_one(self):
        Image.fromarray(VOLUME[0].astype("u2") * 200).save(self.folder / "a.png")
        self.assert_reads_as(VOLUME[0] * 200.0, "a.png")
        Image.fromarray(VOLUME[0] > 99).save(self.folder / "a.png")
        self.assert_reads_as((VOLUME[0] > 99) * 255, "a.png")

    def test_equal_channels_calibration_and_harmless_tags(self):
        for axis, layout in [(0, "separate"), (2, "contig")]:
            colours = numpy.stack([VOLUME[0]] * 3, axis)
            path = self.tiff(colours, photometric=2, planarconfig=layout, metadata=None)
            self.assert_reads_as(VOLUME[0], path)
        self.assert_reads_as(VOLUME, self.tiff(imagej=True, metadata={"axes": "ZYX", "cf": 0}))
        signed = {"axes": "ZYX", "cf": 0, "c0": -32768, "c1": 1}
        path = self.tiff(VOLUME.astype("u2"), imagej=True, metadata=signed)
        self.assert_reads_as(VOLUME - 32768.0, path)
        self.assert_reads_as(VOLUME, self.tiff(extratags=[(274, "H", 1, 0, False)]))
        run = self.run_program("--info", "--image", self.tiff(photometric="miniswhite"))
        self.assertIn("white as zero", run.stderr)

    def test_what_is_not_one_whole_volume_is_refused(self):
        for phrase, values, keywords in [
            ("announces 11", VOLUME, {"truncate": True}),
            ("'ZYX'", VOLUME, {"imagej": True}),
            ("minisblack", VOLUME[[0, 0, 0]], {"photometric": 2, "planarconfig": "separate"}),
            ("hyperstack", VOLUME[:10].reshape(5, 2, 5, 6), {"metadata": {"axes": "ZCYX"}}),
            ("planes", VOLUME, {"volumetric": True, "tile": (16, 16, 16)}),
        ]:
            self.assert_refused([phrase], "--info", "--image", self.tiff(values, **keywords))
        for name in ("b.tif", "b.ome.tif"):
            with tifffile.TiffWriter(self.folder / name) as writer:
                for _ in range(2):
                    writer.write(VOLUME, metadata={"axes": "ZYX"})
            self.assert_refused(["series"], "--info", "--image", name)

    def test_floats_equal_their_decimals(self):
        for kind in ("f2", "f4"):
            numpy.save(self.folder / "a.npy", numpy.array([[0.1, 0.3], [0.3, 7]], kind))
            options = ["--mesh=square:2", "--image=a.npy", "--reaction=1", "--source=grey == 0.1"]
            self.assert_close(self.result(*options)["integral"], 0.25)

    def test_a_resolution_per_centimetre_beside_a_spacing_in_micrometres(self):
        description = "ImageJ=1.53\nimages=11\nslices=11\nunit=um\nspacing=2\n"
        resolution = {"resolution": (1e4, 1e4), "resolutionunit": "CENTIMETER"}
        path = self.tiff(description=description, metadata=None, **resolution)
        image = self.result("--info", "--image", path)["image"]
        numpy.testing.assert_allclose(image["voxel_shape"], [1, 1, 2])

    def test_voxels_keep_their_shape(self):
        self.program = "dogip-homogenize"
        values = numpy.array([[[1, 9]] * 2, [[1, 1]] * 2], "u1")
        numpy.save(self.folder / "a.npy", values.repeat(2, 0))
        options = ["--diffusion=grey", "--degree=3"]
        cubes = self.result("--image=a.npy", *options, "--cells=8")
        ome = {"PhysicalSizeX": 0.5, "PhysicalSizeZ": 1000, "PhysicalSizeZUnit": "nm"}
        for kind, metadata in [("imagej", {"spacing": 2}), ("ome", ome)]:
            path = self.tiff(values, metadata={"axes": "ZYX", **metadata}, **{kind: True})
            bricks = self.result("--image", path, *options, "--cells=6")
            numpy.testing.assert_allclose(bricks["upper"], cubes["upper"], atol=4e-3)
        commonest = [{"grey": 1, "share": 0.75}, {"grey": 9, "share": 0.25}]
        expected = dict(size=[2] * 3, voxel_shape=[1, 1, 2], grey_range=[1, 9], commonest=commonest)
        self.assertEqual(self.result("--info", "--image", path), {"image": expected})


if __name__ == "__main__":
    unittest.main()
