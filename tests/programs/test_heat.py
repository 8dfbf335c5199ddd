"""Heat in time, nonlinear heat and thermal stress, against closed forms."""

import math
import os
import signal
import subprocess
import time
import unittest
from pathlib import Path
from xml.etree import ElementTree

import meshio
import numpy
from support import TWO_BOXES, ProgramTest

SIGMA = 5.670374419e-8
SQUARE = ["--mesh=square:4", "--degree=3"]
BALL = "--level-set=(x-0.5)^2 + (y-0.5)^2 - 0.09"
ENDS = ["--dirichlet=0: 0", "--dirichlet=1: 0"]


def root(function, low, high):
    for _ in range(100):
        middle = (low + high) / 2
        low, high = (low, middle) if function(middle) > 0 else (middle, high)
    return low


class InTime(ProgramTest):
    def test_a_sudden_start_meets_its_tolerance_and_does_not_ring(self):
        def exact(t):
            terms = (
                (-1) ** n / (2 * n + 1) * math.exp(-(((n + 0.5) * math.pi) ** 2) * t)
                for n in range(200)
            )
            return 1 - 4 / math.pi * sum(terms)

        options = [
            "--mesh=square:6",
            "--degree=6",
            "--initial=0",
            "--dirichlet=0: 1",
            "--end-time=1",
        ]
        options += ["--probe=1; 0.5", "--probe=0.05; 0.5"]
        for tolerance in (1e-3, 1e-6):
            history = self.result(*options, f"--time-tolerance={tolerance}")["history"]
            self.assertEqual(
                [round(entry["t"], 12) for entry in history], [n / 20 for n in range(21)]
            )
            for entry in history[1:]:
                self.assertAlmostEqual(entry["probes"][0]["u"], exact(entry["t"]), delta=tolerance)
        history = self.result(*options, "--time-step=0.2")["history"]
        self.assertEqual(len(history), 6)
        self.assertLessEqual(max(entry["u_max"] for entry in history), 1 + 1e-9)

    def test_no_pulse_is_stepped_over(self):
        for formula, heat in [
            ("table(t/60, 0.5,0, 0.5001,1000, 0.5002,0)", 6),
            ("if(t > 37 && t < 37.001, 1000, 0)", 1),
            ("abs(t - 71.3) < 1e-3", 2e-3),
            ("table(fmod(t, 10), 3,0, 3,50, 3.01,50, 3.01,0)", 5),
            ("exp(-((t - 41)/0.01)^2)", 0.01 * math.sqrt(math.pi)),
        ]:
            options = ["--mesh=square:1", "--initial=0", "--end-time=100", f"--source={formula}"]
            self.assert_close(self.result(*options)["integral"], heat, 1e-5)

    def test_round_frequencies_and_moving_pulses_are_seen(self):
        for formula, end, heat in [
            ("100*sin(2*pi*5*t)^2", 40, 2000),
            ("table(t - x, 7.1,0, 7.2,10, 7.3,0)", 1000, 1),
            ("1000*exp(-((x - (t - 31))^2 + (y - 0.5)^2)/0.1^2)", 1000, 10 * math.pi),
        ]:
            options = [
                "--mesh=square:2",
                "--initial=0",
                f"--end-time={end}",
                "--time-tolerance=1e-3",
            ]
            self.assert_close(self.result(*options, f"--source={formula}")["integral"], heat, 1e-2)

    def test_a_sudden_start_with_a_law_that_an_undershoot_would_leave(self):
        # In the steady state, u + 2.5 u^2 is linear in x.
        options = ["--mesh=square:4", "--degree=3", "--initial=0", "--diffusion=1 + 5*u"]
        options += ["--dirichlet=0: 1", "--dirichlet=1: 0", "--end-time=2"]
        self.assert_close(self.result(*options)["fluxes"]["0"], 3.5, 1e-3)
        options = ["--mesh=square:4", "--initial=300", "--dirichlet=all: 1000", "--end-time=2"]
        self.assert_close(self.result(*options, "--diffusion=300/u")["integral"], 1000, 1e-3)

    def test_the_balance_closes_with_holes_and_a_moving_source(self):
        options = [
            *SQUARE,
            BALL,
            "--diffusion=inside: 0",
            "--capacity=3",
            "--initial=1",
            "--end-time=1",
        ]
        options += ["--source=2*t", "--neumann=0: 4*(y < t)", "--time-tolerance=1e-3"]
        area = 1 - 0.09 * math.pi
        for ranks in (1, 3):
            result = self.result(*options, ranks=ranks)
            last = result["history"][-1]
            self.assert_close(last["generated_heat"], area, 1e-6)
            self.assert_close(last["received_heat"], 2, 1e-8)
            self.assert_close(3 * (result["integral"] - result["volume"]), area + 2, 1e-6)

    def test_fluxes_count_the_heat_that_is_stored(self):
        # u = t + x^2/2 has the inflow 0 on the left and 1 on the right.
        options = [*SQUARE, "--initial=x^2/2", "--dirichlet=0: t", "--dirichlet=1: t + 0.5"]
        for entry in self.result(*options, "--end-time=2", ranks=2)["history"][1:]:
            self.assertAlmostEqual(entry["fluxes"]["0"], 0, delta=1e-5)
            self.assertAlmostEqual(entry["fluxes"]["1"], 1, delta=1e-5)
            self.assertAlmostEqual(entry["received_heat"], entry["t"], delta=1e-5)

    def test_capacities_of_u_and_of_t(self):
        options = ["--mesh=square:1", "--initial=0", "--source=1", "--end-time=2"]
        latent = self.result(*options, "--capacity=1 + table(u, 0.999,0, 1,500, 1.001,0)")
        self.assert_close(latent["u_max"], 1.5, 1e-4)
        self.assert_close(self.result(*options, "--capacity=1 + t")["u_max"], math.log(3), 1e-5)

    def test_a_body_cools_by_radiation(self):
        options = ["--mesh=square:1", "--diffusion=1e9", "--capacity=1e4", "--initial=1000"]
        result = self.result(*options, "--radiation=0: 0.5; 0", "--end-time=900")
        self.assert_close(result["u_max"], (1e-9 + 1.5 * SIGMA * 900 / 1e4) ** (-1 / 3), 1e-4)

    def test_a_steady_start_stays_until_the_load_ends(self):
        options = [*SQUARE, *ENDS, "--source=8*(t < 1)", "--initial=steady", "--end-time=2"]
        history = self.result(*options, "--report-every=1")["history"]
        self.assert_close(history[1]["u_max"], 1, 1e-6)
        self.assertAlmostEqual(
            history[2]["u_max"], 32 / math.pi**3 * math.exp(-math.pi**2), delta=1e-4
        )

    def test_the_series_is_whole_after_an_interrupt(self):
        options = [*SQUARE, "--initial=0", "--source=1", "--end-time=9e4", "--report-every=1"]
        command = [Path(os.environ["DOGIP_BIN"]) / self.program, *options, "--output=a&b.pvd"]
        with subprocess.Popen(command, cwd=self.folder, stderr=subprocess.DEVNULL) as process:
            while not (self.folder / "a&b_0005.vtu").exists() and process.poll() is None:
                time.sleep(0.01)
            process.send_signal(signal.SIGKILL)
        frames = list(ElementTree.parse(self.folder / "a&b.pvd").iter("DataSet"))
        self.assertGreaterEqual(len(frames), 5)
        for frame in frames[:3] + frames[-1:]:
            u = meshio.read(self.folder / frame.get("file")).point_data["u"]
            numpy.testing.assert_allclose(u, float(frame.get("timestep")), atol=1e-3)

    def test_mistakes(self):
        run = [*SQUARE, "--initial=0", "--end-time=1"]
        self.assert_refused(["uses the time t", "--end-time"], *SQUARE, "--source=t")
        self.assert_refused(["--initial"], *SQUARE, "--end-time=1")
        self.assert_refused(["--time-step needs"], *SQUARE, "--time-step=1")
        self.assert_refused(["--end-time must be positive"], *SQUARE, "--end-time=-1")
        self.assert_refused(["steady problems"], *run, "--estimate")
        self.assert_refused(["heat capacity is negative"], *run, "--capacity=x - 0.5", ranks=2)
        self.assert_refused(["rising order"], *run, "--source=table(t, 1,0, 0,1)")
        self.assert_refused(["pairs"], *run, "--source=table(t, 1,0, 2)")
        self.assert_refused(["uses the solution u"], *run, "--dirichlet=0: u")
        self.assert_refused([".pvd"], *run, "--output=u.txt")
        boxes = self.mesh(TWO_BOXES, "-3")
        self.assert_refused(
            ["no value for the material b"], boxes, "--initial=a: 1", "--end-time=1"
        )
        blow_up = ["--mesh=square:1", "--degree=1", "--initial=1", "--source=u^2", "--end-time=2"]
        self.assert_refused(["Thermal runaway", "At t = 1"], *blow_up, status=3)


class Nonlinear(ProgramTest):
    def test_a_hundredfold_conductivity_from_poor_guesses(self):
        # By Kirchhoff's transform, u + 33 u^3 is the solution for the conductivity 1.
        options = [
            *SQUARE,
            "--diffusion=1 + 99*u^2",
            "--dirichlet=0: 0",
            "--source=68",
            "--probe=1; 0.5",
        ]
        for guess in ([], ["--initial=1e4"], ["--initial=-50*sin(20*x)"]):
            self.assert_close(self.result(*options, *guess)["probes"][0]["u"], 1, 2e-3)
        result = self.result(*options, "--accuracy=1e-4", ranks=2)
        self.assertAlmostEqual(
            result["probes"][0]["u"], 1, delta=result["errors"]["probes"][0]["u"]
        )
        self.assertLess(result["errors"]["probes"][0]["u"], 1.01e-4)

    def test_radiation_alone_holds_a_body(self):
        options = [*SQUARE, "--diffusion=50", "--neumann=0: 2e4", "--radiation=1: 0.8; 3"]
        for guess in ([], ["--initial=0"], ["--initial=1e6"]):
            result, warnings = self.result_and_warnings(*options, *guess)
            self.assert_close(result["u_min"], (2e4 / 0.8 / SIGMA + 81) ** 0.25)
            self.assert_close(result["fluxes"]["1"], -2e4, 1e-8)
            self.assert_close(result["energy"], 2e4**2 / 50, 1e-8)
            self.assertEqual(warnings, "")

    def test_radiation_and_free_convection_add_up_in_celsius(self):
        options = [
            *SQUARE,
            "--neumann=0: 500",
            "--robin=1: 1.3*abs(u - 20)^(1/3); 20",
            "--radiation=1: 0.9; 20",
        ]
        result, warnings = self.result_and_warnings(*options, "--absolute-zero=-273.15", ranks=3)
        exact = root(
            lambda u: 1.3 * (u - 20) ** (4 / 3)
            + 0.9 * SIGMA * ((u + 273.15) ** 4 - 293.15**4)
            - 500,
            20,
            200,
        )
        self.assert_close(result["u_min"], exact, 1e-8)
        self.assertEqual(warnings, "")
        self.assertIn("Celsius", self.result_and_warnings(*options)[1])

    def test_laws_follow_level_sets_and_images(self):
        # The conductivities 2 (1 + u) and 1 + u in series give the flux (u + u^2/2)/0.75 at u = 2.
        numpy.save(self.folder / "layers.npy", numpy.array([[2, 1]] * 2, dtype=numpy.uint8))
        options = ["--mesh=square:4", "--degree=5", "--dirichlet=0: 1", "--dirichlet=1: 2"]
        for law in (
            ["--image=layers.npy", "--diffusion=grey*(1 + u)"],
            ["--level-set=x - 0.5", "--diffusion=inside: 2 + 2*u", "--diffusion=outside: 1 + u"],
        ):
            self.assert_close(self.result(*options, *law)["fluxes"]["1"], 2.5 / 0.75, 1e-7)

    def test_a_table_that_vanishes_at_both_ends_is_no_hole(self):
        law = "--diffusion=if(x < 0.5, 1, table(u, 10,0, 20,5, 1000,5, 1300,0))"
        result = self.result(*SQUARE, law, "--dirichlet=0: 300", "--dirichlet=1: 400")
        self.assert_close(result["fluxes"]["1"], 100 / (0.5 + 0.5 / 5), 1e-6)

    def test_a_falling_source_is_no_part_of_the_energy(self):
        result = self.result(*SQUARE, "--source=8 - u^3")
        self.assert_close(result["u_min"], 2)
        self.assertLess(result["energy"], 1e-8)

    def test_runaway_begins_at_the_critical_load(self):
        # Bratu's problem has solutions up to 3.5138.
        # The stable one is 2 log cosh(s), with s = sqrt(3.5/8) cosh(s).
        options = ["--mesh=square:4", "--degree=5", *ENDS]
        s = root(lambda s: s - math.sqrt(3.5 / 8) * math.cosh(s), 0, 1.2)
        for guess in ([], ["--initial=1.4*sin(pi*x)"]):
            result = self.result(*options, "--source=3.5*exp(u)", *guess)
            self.assert_close(result["u_max"], 2 * math.log(math.cosh(s)), 1e-6)
        # The second has a solution, but an unstable one.
        for source in ("3.55*exp(u)", "15*(1 + u)"):
            self.assert_refused(
                ["Thermal runaway"], *options, f"--source={source}", status=3, ranks=2
            )

    def test_mistakes(self):
        cold = "negative absolute temperature"
        self.assert_refused([cold], *SQUARE, "--source=-1e4", "--radiation=all: 1; 300")
        self.assert_refused([cold, "-273.15"], *SQUARE, "--radiation=all: 1; -10", ranks=2)
        self.assert_refused(["emissivity", "between 0 and 1"], *SQUARE, "--radiation=all: 80; 300")
        self.assert_refused(["cannot depend on u"], *SQUARE, "--robin=all: 1; u")
        fluxes = ["--neumann=0: 1", "--neumann=1: -1"]
        self.assert_refused(["level of u"], *SQUARE, "--diffusion=1 + u", *fluxes)
        self.assert_refused(["same part"], *SQUARE, "--dirichlet=0: 1", "--radiation=0: 1; 300")


class ThermalStress(ProgramTest):
    program = "dogip-elasticity"
    steel = ["--young=200", "--poisson=0.25", "--expansion=0.01", "--reference-temperature=20"]
    walls = ["--displacement=0: 0; free", "--displacement=1: 0; free"]

    def test_a_body_that_is_held_all_round_has_a_stress_without_moving(self):
        held = ["--mesh=square:1", "--degree=1", "--displacement=all: 0; 0", "--plane=stress"]
        result, warnings = self.result_and_warnings(*self.steel, *held, "--temperature=30")
        self.assert_close(result["max_von_mises"], 20 / 0.75)
        self.assertEqual(warnings, "")

    def test_a_held_bar_in_3d_and_in_both_plane_models(self):
        # With a thermal strain of 0.1, each held direction has the same stress.
        cube = [
            "--mesh=cube:2",
            "--displacement=0: 0; free; free",
            "--displacement=1: 0; free; free",
        ]
        for options, stress, n_held in [
            ([*cube, "--probe=0.3; 0.4; 0.5"], -20, 1),
            (["--mesh=square:2", *self.walls, "--probe=0.3; 0.4", "--plane=stress"], -20, 1),
            (["--mesh=square:2", *self.walls, "--probe=0.3; 0.4"], -20 / 0.75, 2),
        ]:
            result = self.result(*self.steel, *options, "--temperature=30", ranks=2)
            self.assert_close(result["probes"][0]["stress"][0], stress, 1e-8)
            self.assert_close(result["reactions"]["1"][0], stress, 1e-8)
            self.assert_close(result["max_von_mises"], -stress, 1e-8)
            self.assert_close(result["energy"], -0.1 * stress * n_held, 1e-8)

    def test_a_free_body_with_a_hole_has_no_stress(self):
        options = [
            *SQUARE,
            *self.steel,
            BALL,
            "--young=inside: 0",
            "--plane=stress",
            "--temperature=100*x",
        ]
        result = self.result(*options)
        self.assertLess(result["max_von_mises"], 1e-4)
        self.assertLess(result["energy"], 1e-5)
        self.assertEqual(
            len(
                self.result(
                    *SQUARE, *self.steel, "--plane=stress", "--temperature=100*x", "--accuracy=1e-4"
                )["cycles"]
            ),
            1,
        )

    def test_a_heated_disc_from_a_thermal_file_within_its_error(self):
        # For T = 1 - r^2, the stress at the centre is -E alpha/4,
        # and the hoop stress at the rim E alpha/2.
        self.mesh(
            'SetFactory("OpenCASCADE"); Disk(1) = {0, 0, 0, 1}; Mesh.MeshSizeMax = 0.3;',
            "-2",
            "-order",
            "2",
        )
        subprocess.run(
            ["gmsh", "-0", "-v", "1", "part.geo", "-o", "part.brep"],
            cwd=self.folder,
            check=True,
            stdout=subprocess.DEVNULL,
        )
        self.write("hot.prm", "set mesh = part.msh\nset source = 4\nset dirichlet = all: 20\n")
        options = [
            *self.steel,
            "--plane=stress",
            "--thermal=hot.prm",
            "--probe=0; 0",
            "--probe=1; 0",
        ]
        result = self.result(*options, "--accuracy=1e-3", "--geometry=part.brep", ranks=2)
        for probe, errors, exact in zip(result["probes"], result["errors"]["probes"], (-0.5, 1)):
            self.assertAlmostEqual(probe["stress"][1], exact, delta=errors["stress"][1])
            self.assertLess(errors["stress"][1], 1.01e-3 * abs(exact))
        self.assertAlmostEqual(
            result["energy"], 200 * 1e-4 * math.pi / 12, delta=result["errors"]["energy"]
        )
        self.assert_close(result["thermal"]["u_max"], 21, 1e-4)

    def test_a_thermal_problem_in_time_gives_its_last_temperature(self):
        self.write("hot.prm", "set source = 5\nset initial = 20\nset end-time = 2\n")
        result = self.result(
            *SQUARE, *self.steel, *self.walls, "--plane=stress", "--thermal=hot.prm"
        )
        self.assert_close(result["reactions"]["0"][0], 20, 1e-6)

    def test_mistakes(self):
        self.assert_refused(["--expansion"], *SQUARE, *self.steel[:2], "--temperature=1")
        self.write("hot.prm", f"set dirichlet = 0: 1\nset diffusion = inside: 0\nset {BALL[2:]}\n")
        self.assert_refused(
            ["not both"], *SQUARE, *self.steel, "--temperature=1", "--thermal=hot.prm"
        )
        self.assert_refused(["no temperature"], *SQUARE, *self.steel, "--thermal=hot.prm")
        self.write(
            "hot.prm", "set dirichlet = 0: 1\nset diffusion = (x-0.5)^2 + (y-0.5)^2 > 0.002\n"
        )
        self.assert_refused(["no temperature"], *SQUARE, *self.steel, "--thermal=hot.prm")
        matrix = ["--stiffness=3; 1; 0; 1; 3; 0; 0; 0; 1", "--expansion=1", "--temperature=1"]
        self.assert_refused(["across the plane"], *SQUARE, *matrix)
        self.assert_refused(
            ["thermal strain", "not a finite"], *SQUARE, *self.steel, "--temperature=sqrt(x - 0.5)"
        )


if __name__ == "__main__":
    unittest.main()
