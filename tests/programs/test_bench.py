"""What dogip-bench computes. No test depends on a time."""

import unittest

from support import ProgramTest

# J. Vondřejc, arXiv:1710.09913, tables 1 to 4: degree, mem A^DoGIP, nnz B and both efficiencies.
PUBLISHED = {
    ("projection", 2): [
        (1, 17280000, 9, 0.80, 5.14),
        (2, 10800000, 39, 0.31, 3.52),
        (3, 8960000, 115, 0.18, 3.11),
        (4, 8100000, 270, 0.12, 2.95),
        (5, 7603200, 546, 0.08, 2.86),
        (6, 7280000, 994, 0.06, 2.84),
        (8, 6885000, 2655, 0.04, 2.82),
    ],
    ("projection", 3): [
        (1, 53084160, 16, 1.91, 13.40),
        (2, 23224320, 116, 0.44, 6.36),
        (3, 16515072, 520, 0.19, 4.91),
        (4, 13685760, 1729, 0.10, 4.38),
    ],
    ("diffusion", 2): [
        (1, 11520000, 4, 0.53, 1.14),
        (2, 17280000, 44, 0.50, 3.13),
        (3, 19200000, 212, 0.38, 5.80),
        (4, 20160000, 612, 0.29, 6.81),
        (5, 20736000, 1516, 0.23, 8.10),
        (6, 21120000, 2992, 0.18, 8.66),
        (8, 21600000, 9232, 0.12, 9.88),
    ],
    ("diffusion", 3): [
        (1, 47775744, 6, 1.72, 3.55),
        (2, 59719680, 126, 1.14, 6.03),
        (3, 61931520, 1014, 0.71, 9.79),
        (4, 62705664, 4590, 0.46, 11.82),
    ],
}


class Bench(ProgramTest):
    program = "dogip-bench"

    def test_paper_tables(self):
        computed = {}
        for row in self.result("--paper-tables")["rows"]:
            computed.setdefault((row["problem"], row["dim"]), []).append(
                (
                    row["degree"],
                    row["mem_dogip"],
                    row["nnz_B"],
                    round(row["memory_efficiency"], 2),
                    round(row["computational_efficiency"], 2),
                )
            )
        self.assertEqual(computed, PUBLISHED)

    def solves(self, *options, ranks=1):
        """The results by method, and that of the MatrixFree that solves."""
        report = self.result("--rounds=1", "--solve", *options, ranks=ranks)
        results = {result["method"]: result for result in report["results"]}
        self.assertEqual(len(results) + len(report["skipped"]), 5)
        self.assertNotIn("cannot load", str(report["skipped"]))
        peer = results.get("matrixfree-simd", results["matrixfree"])
        self.assertLessEqual(peer["iterations"], 20)
        return results, peer

    def test_all_methods_agree_on_a_constant_coefficient(self):
        for ranks, options in [
            (1, ["--degree=3"]),
            (2, ["--problem=projection", "--dim=2"]),
            (1, ["--problem=elasticity", "--degree=3"]),
            (2, ["--problem=elasticity", "--dim=2"]),
        ]:
            options += ["--coefficient=constant", "--dofs=5000"]
            results, peer = self.solves(*options, ranks=ranks)
            for result in results.values():
                self.assertLess(result["relative_difference"], 1e-12, result)
            for result in (peer, results["csr"]):
                self.assert_close(result["energy"], results["dogip"]["energy"], 1e-6)

    def test_the_peers_rules_converge_on_a_smooth_coefficient(self):
        # A rule of the degree 2 has an error of h³ in the energy. The larger mesh has half the h.
        # For the tensor, MatrixFree's error changes its sign near 2000 DoFs, which shows no rate.
        for options, sizes in [
            (["--coefficient=tensor"], (729, 4913)),
            (["--coefficient=smooth", "--dim=2"], (625, 2401)),
            (["--coefficient=smooth", "--dim=2", "--problem=elasticity"], (1250, 4802)),
            (["--coefficient=smooth", "--dim=2", "--problem=projection"], (625, 2401)),
        ]:
            errors = []
            for size in sizes:
                results, peer = self.solves(*options, f"--dofs={size}", ranks=2)
                self.assertLess(results["dogip"]["relative_difference"], 1e-6)
                exact = results["dogip"]["energy"]
                errors.append([abs(r["energy"] / exact - 1) for r in (peer, results["csr"])])
            for coarse, fine in zip(*errors):
                self.assertLess(fine, min(1e-4, coarse / 6 + 1e-9), (options, errors))

    def test_many_solves_reach_the_solution_of_the_peer(self):
        result = self.result("--many-solves", "--dofs=5000", "--degree=3", "--rounds=1", ranks=2)
        ours, peer = result["picard"]
        self.assert_close(ours["energy"], peer["energy"], 1e-3)
        # The conductivity is above 1, which lowers the energy from 0.0202.
        self.assertLess(ours["energy"], 0.019)
        self.assertEqual(len(result["seconds"]), 5)
        self.assert_refused(["--many-solves"], "--many-solves", "--problem=elasticity")

    def test_mistakes(self):
        self.assert_refused(["--dim"], "--dim", "4")
        self.assert_refused(["scalar"], "--problem", "projection", "--coefficient", "tensor")


if __name__ == "__main__":
    unittest.main()
