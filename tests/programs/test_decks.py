"""What an Abaqus deck says beside its mesh, and the order in which it says it."""

import itertools
import random
import unittest

from numpy.testing import assert_allclose

from support import ProgramTest

SHEET = """*Node
1, 0, 0
2, 100, 0
3, 100, 20
4, 0, 20
*Element, type={0}, elset=lower
1, 1, 2, 3
*Element, type={1}, elset=upper
2, 1, 3, 4
*Nset, nset=left
1, 4
*Nset, nset=bottom
1, 2
*Nset, nset=right
2, 3
"""
PULL = ["--young=200000", "--poisson=0.3", "--displacement=left: 0; free", "--probe=100; 20"]
PULL += ["--displacement=bottom: free; 0", "--pressure=right: -100"]


def bar_deck(n_cubes):
    """A bar of Kuhn's tetrahedra at second order, with a section of 2 by 2 unit cubes."""
    numbers = {}
    elements = []
    for corner in itertools.product(range(n_cubes), range(2), range(2)):
        for axes in itertools.permutations(range(3)):
            path = [[2 * c + 2 * (i in axes[:n]) for i, c in enumerate(corner)] for n in range(4)]
            pairs = [(0, 0), (1, 1), (2, 2), (3, 3), (0, 1), (1, 2), (2, 0), (0, 3), (1, 3), (2, 3)]
            nodes = [tuple((a + b) / 4 for a, b in zip(path[i], path[j])) for i, j in pairs]
            elements.append([numbers.setdefault(node, len(numbers) + 1) for node in nodes])
    text = "*Node\n" + "".join(f"{n}, {x}, {y}, {z}\n" for (x, y, z), n in numbers.items())
    text += "*Element, type=C3D10\n"
    text += "".join(f"{e + 1}, {str(nodes)[1:-1]}\n" for e, nodes in enumerate(elements))
    return text, numbers


class Decks(ProgramTest):
    program = "dogip-elasticity"

    def sheet(self, first, second=None, more=""):
        return ["--mesh", self.write("a.inp", SHEET.format(first, second or first) + more), *PULL]

    def test_the_elements_choose_the_plane_model(self):
        for kind, options, model, corner in [
            ("CPS3", [], "plane stress", [0.05, -0.003]),
            ("CPE3", [], "plane strain", [0.0455, -0.0039]),
            ("CPS3", ["--plane=strain"], "plane strain", [0.0455, -0.0039]),
        ]:
            result, warnings = self.result_and_warnings(*self.sheet(kind), *options, ranks=2)
            assert_allclose(result["probes"][0]["displacement"], corner)
            self.assertEqual((result["model"], warnings), (model, ""))
        self.assertIn("both plane", self.result_and_warnings(*self.sheet("CPS3", "CPE3"))[1])
        self.assert_refused(["axisymmetric", "hoop"], *self.sheet("CAX3"), ranks=2)

    def test_thicknesses_that_differ_get_a_warning(self):
        section = "*Solid Section, elset={}, material=steel\n{}\n"
        for upper, phrase in [("4.", "^$"), (",", "from 1 to 4 thick.*multiply")]:
            more = section.format("lower", 4) + section.format("upper", upper)
            self.assertRegex(self.result_and_warnings(*self.sheet("CPS3", more=more))[1], phrase)

    def test_cards_that_are_not_read_are_named(self):
        more = "*Material, name=a\n*Elastic\n1, 0\n*Step\n*Static\n*CLOAD\n3, 1, 5.\n*End Step\n"
        run = self.run_program(*self.sheet("CPE3", more=more))
        self.assertIn("not read: '*CLOAD', '*Elastic'.", run.stderr)
        self.assertEqual(self.run_program(*self.sheet("CPE3")).stderr, "")

    def test_the_order_of_the_cards_does_not_matter(self):
        cards = ["*Node\n1,0,0,0\n2,1,0,0\n3,0,1,0\n", "*Node\n4,0,0,1\n5,1,1,1\n"]
        cards += ["*Element, type=C3D4, elset=body\n1,1,2,3,4\n", "*Elset, elset=whole\nbody\n"]
        cards += ["*Element, type=C3D4\n2,2,3,4,5\n", "*Elset, elset=body\n2\n"]
        cards += ["*Solid Section, elset=whole, material=steel\n", "*Surface, name=base\n1, S1\n"]
        cards += ["*Nset, nset=fix\ntwo, 3\n", "*Nset, nset=two\n1, 2\n"]
        cards += ["*Surface, name=all_bases, combine=union\nbase\n"]
        generator = random.Random(3)
        for _ in range(8):
            generator.shuffle(cards)
            mesh = self.result("--info", "--mesh", self.write("a.inp", "".join(cards)))["mesh"]
            found = {group["name"]: group["measure"] for group in mesh["materials"] + mesh["tags"]}
            for name in ("body", "whole", "steel", "base", "all_bases", "fix"):
                self.assert_close(found[name], 0.5)

    def test_node_sets_of_edges_and_points_are_supports(self):
        deck, numbers = bar_deck(4)
        sets = {
            "top": lambda x, y, z: z == 2,
            "pin": lambda x, y, z: x == 0 and z == 0,
            "roller": lambda x, y, z: x == 4 and z == 0,
            "corners": lambda x, y, z: x in (0, 4) and y in (0, 2) and z == 0,
            "mixed": lambda x, y, z: x == 0 or (x == 4 and z == 0),
            "block": lambda x, y, z: x <= 2,
        }
        for name, has in sets.items():
            members = [f"{number}\n" for node, number in numbers.items() if has(*node)]
            deck += f"*Nset, nset={name}\n" + "".join(members)
        bar = ["--mesh", self.write("a.inp", deck), "--young=1000", "--poisson=0", "--degree=3"]
        bar += ["--pressure=top: 0.25"]
        ends = ["--displacement=pin: 0;0;0", "--displacement=roller: free;free;0"]
        reactions = self.result(*bar, *ends, ranks=3)["reactions"]
        assert_allclose(list(reactions.values()), [[0, 0, 1]] * 2, atol=1e-8)
        probes = ["--probe=4; 0.3; 0", "--probe=0; 0.3; 0.7"]
        for name, n_fixed in [("corners", 0), ("mixed", 2)]:
            result = self.result(*bar, f"--displacement={name}: 0;0;0", *probes, ranks=2)
            assert_allclose(result["reactions"][name], [0, 0, 2], atol=1e-8)
            sags = [abs(probe["displacement"][2]) for probe in result["probes"]]
            self.assertEqual(sum(sag < 1e-14 for sag in sags), n_fixed)
        self.assert_refused(["interior"], *bar, "--displacement=block: 0;0;0")


if __name__ == "__main__":
    unittest.main()
