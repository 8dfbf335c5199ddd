"""Random problems whose exact answers are known, for the study of the error estimate.

Each family is a function of a random generator and the dimension. Most state a solution in closed
form, and give it as the values on the outer faces. The energy and the flows then follow from Gauss'
rule on those faces, where the solution is smooth.
"""

from dataclasses import dataclass, field

import numpy

AXES = "xyz"


@dataclass
class Problem:
    program: str
    arguments: list
    # The exact figures by their paths in the JSON, such as "probes/0/u".
    answers: dict = field(default_factory=dict)
    # The script of its mesh, unless that is a box.
    geometry: str = ""


def arctan2(y, x):
    """The angle, with its first derivative in the imaginary part."""
    slope = (x.real * y.imag - y.real * x.imag) / (x.real**2 + y.real**2)
    return numpy.arctan2(y.real, x.real) + 1j * slope


class Solution:
    """A formula for each component, in a conductor or, with Poisson's ratio, a solid with E = 1."""

    def __init__(self, formulas, poisson=None):
        self.formulas, self.poisson = formulas, poisson
        self.text = "; ".join(formulas)
        self.fixed = "--dirichlet" if poisson is None else "--displacement"
        self.flows = "fluxes" if poisson is None else "reactions"

    def problem(self, *arguments):
        if self.poisson is None:
            return Problem("dogip-solve", [*arguments])
        return Problem("dogip-elasticity", [f"--poisson={self.poisson}", *arguments])

    def value(self, points):
        names = {name: getattr(numpy, name) for name in ("sin", "cos", "exp", "sqrt")}
        names |= {"ln": numpy.log, "atan2": arctan2} | dict(zip(AXES, points.astype(complex)))
        return numpy.array([eval(text.replace("^", "**"), names) for text in self.formulas])

    def flux(self, points):
        """The gradient or the stress, by component, direction and point, from complex steps."""
        steps = 1e-30j * numpy.eye(len(points))[:, :, None]
        gradient = numpy.stack([self.value(points + step).imag / 1e-30 for step in steps], axis=1)
        if self.poisson is None:
            return gradient
        shear = 0.5 / (1 + self.poisson)
        pressure = 2 * shear * self.poisson / (1 - 2 * self.poisson) * numpy.trace(gradient)
        identity = numpy.eye(len(points))[:, :, None]
        return shear * (gradient + gradient.swapaxes(0, 1)) + pressure * identity

    def on_face(self, points, weights, normal):
        """The work that a flat face does on the body, and the flow through it."""
        traction = numpy.einsum("cdp,d->cp", self.flux(points), normal) * weights
        return numpy.sum(traction * self.value(points).real), traction.sum(axis=1)

    def add_probe(self, problem, point, dim):
        """In 3D a solution of the plane is taken to be the same for each z."""
        points = numpy.array(point)[:, None]
        value, flux = self.value(points).real[:, 0], self.flux(points)[:, :, 0]
        problem.arguments.append("--probe=" + ";".join(map(str, [*point, 0.3][:dim])))
        if self.poisson is None:
            problem.answers["probes/0/u"] = value[0]
            problem.answers["probes/0/flux/0"] = -flux[0, 0]
        else:
            problem.answers["probes/0/displacement/0"] = value[0]
            problem.answers["probes/0/stress/1"] = flux[1, 1]

    def in_box(self, random, dim, *arguments):
        problem = self.problem(box(random, dim), *arguments)
        nodes, weights = gauss_rule()
        grid = numpy.array(numpy.meshgrid(*[nodes] * (dim - 1))).reshape(dim - 1, -1)
        products = weights if dim == 2 else numpy.outer(weights, weights).ravel()
        problem.answers["energy"] = 0
        for side in range(2 * dim):
            axis, end = divmod(side, 2)
            normal = (2 * end - 1) * numpy.eye(dim)[axis]
            work, flow = self.on_face(numpy.insert(grid, axis, end, axis=0), products, normal)
            problem.arguments.append(f"{self.fixed}={side}: {self.text}")
            problem.answers["energy"] += work
            if side == 1:
                problem.answers[self.flows + ("/1" if self.poisson is None else "/1/0")] = flow[0]
        return problem


def gauss_rule():
    nodes, weights = numpy.polynomial.legendre.leggauss(80)
    return (nodes + 1) / 2, weights / 2


def box(random, dim, step=1):
    n = step * -(-random.integers(3, 9 if dim == 2 else 5) // step)
    return f"--mesh={'square' if dim == 2 else 'cube'}:{n}"


def offsets(centre):
    """The formulas of the position from a centre, and of its length."""
    parts = [f"({axis}-({c}))" for axis, c in zip(AXES, centre)]
    return parts, "sqrt(" + "+".join(f"{part}^2" for part in parts) + ")"


def waves(random, dim):
    """A product of sines, from a source."""
    counts = random.integers(1, 4, dim)
    u = "*".join(f"sin({n}*pi*{axis})" for n, axis in zip(counts, AXES))
    factor, point = numpy.pi**2 * numpy.sum(counts**2), random.uniform(0.05, 0.95, dim)
    arguments = [box(random, dim), f"--source={factor}*{u}", "--dirichlet=all: 0"]
    answers = {"energy": factor / 2**dim, "l2_norm": 2 ** (-dim / 2), "u_max": 1}
    answers["probes/0/u"] = numpy.prod(numpy.sin(counts * numpy.pi * point))
    return Problem("dogip-solve", [*arguments, "--probe=" + ";".join(map(str, point))], answers)


def layer(random, dim):
    """A boundary layer that is thinner than the cells."""
    width = 10 ** random.uniform(-2.5, -1)
    arguments = [box(random, dim), f"--diffusion={width**2}", "--reaction=1", "--dirichlet=0: 1"]
    flow, place = width * numpy.tanh(1 / width), random.uniform(0.5, 3) * width
    answers = {"energy": flow, "fluxes/0": flow, "integral": flow}
    answers["probes/0/u"] = numpy.cosh((1 - place) / width) / numpy.cosh(1 / width)
    return Problem("dogip-solve", [*arguments, f"--probe={place}" + ";0.4" * (dim - 1)], answers)


def checkerboard(random, dim):
    """By duality, four squares conduct with the geometric mean."""
    contrast = 10 ** random.uniform(0.3, 2)
    arguments = [box(random, dim, 2), f"--diffusion=(x-0.5)*(y-0.5) > 0 ? {contrast} : 1"]
    answers = {"energy": contrast**0.5, "fluxes/1": contrast**0.5}
    return Problem("dogip-solve", [*arguments, "--dirichlet=0: 0", "--dirichlet=1: 1"], answers)


def laminate(random, dim):
    """Two layers, whose interface lies inside cells."""
    contrast, place = 10 ** random.uniform(-2, 2), random.uniform(0.2, 0.8)
    flow = 1 / (place / contrast + 1 - place)
    arguments = [box(random, dim), f"--level-set=x-{place}", f"--diffusion=inside: {contrast}"]
    arguments += ["--dirichlet=0: 0", f"--neumann=1: {flow}", "--report=1"]
    return Problem("dogip-solve", arguments, {"energy": flow, "groups/1/u_mean": 1})


def inclusion(random, dim, contrast, *options):
    """A disc or a ball in a field that is uniform far from it."""
    radius, centre = random.uniform(0.2, 0.35), random.uniform(0.45, 0.55, dim)
    parts, r = offsets(centre)
    strength = (1 - contrast) / (dim - 1 + contrast) * radius**dim
    solution = Solution([f"{parts[0]}*(1+({strength})/{r}^{dim})"])
    interface = [f"--level-set={r}^2-{radius**2}", f"--diffusion=inside: {contrast}"]
    problem = solution.in_box(random, dim, *interface, *options)
    solution.add_probe(problem, random.uniform(0.82, 0.95, dim), dim)
    return problem


def fitted_inclusion(random, dim):
    return inclusion(random, dim, 10 ** random.uniform(-2, 2), "--fit")


def unfitted_inclusion(random, dim):
    return inclusion(random, dim, 10 ** random.uniform(-2, 2))


def hole(random, dim):
    return inclusion(random, dim, 0)


def near_force(random, dim):
    """Kelvin's solution for a force on a point outside the box."""
    poisson = random.uniform(0, 0.45)
    parts, r = offsets([-random.uniform(0.1, 0.5), *random.uniform(0, 1, dim - 1)])
    formulas = [f"{part}*{parts[0]}/{r}^{dim}" for part in parts]
    formulas[0] += f"+{3 - 4 * poisson}*" + (f"ln(1/{r})" if dim == 2 else f"1/{r}")
    solution = Solution(formulas, poisson)
    problem = solution.in_box(random, dim, "--young=1")
    solution.add_probe(problem, random.uniform(0.05, 0.95, dim), dim)
    return problem


def cavity(random, dim):
    """Lamé's solution for a free round hole, fitted or not, in a body that is pulled evenly."""
    poisson, radius = random.uniform(0.1, 0.4), random.uniform(0.2, 0.35)
    parts, r = offsets(random.uniform(0.45, 0.55, dim))
    strength = (dim * poisson / (1 - 2 * poisson) + 1) / (dim - 1) * radius**dim
    solution = Solution([f"{part}*(1+{strength}/{r}^{dim})" for part in parts], poisson)
    material = [f"--level-set={r}^2-{radius**2}", "--young=inside: 0", "--young=outside: 1"]
    is_fitted = random.random() < 0.5
    problem = solution.in_box(random, dim, *material, *["--fit"] * is_fitted)
    # The stress is the same in all directions along the hole. Plane strain adds a share across.
    hoop = dim * strength / radius**dim / (1 + poisson)
    problem.answers["max_von_mises"] = hoop * (
        1 if dim == 3 else (1 - poisson + poisson**2) ** 0.5
    )
    solution.add_probe(problem, random.uniform(0.82, 0.95, dim), dim)
    return problem


def in_wedge(random, dim, solution, angle):
    """A polygon with this angle at the origin, or its prism. The flanks at that corner are free."""
    corners = [
        numpy.array([numpy.cos(a), numpy.sin(a)]) for a in angle * numpy.linspace(-0.5, 0.5, 5)
    ]
    size = random.uniform(0.25, 0.6)
    points = "".join(
        f"Point({i + 1}) = {{{x}, {y}, 0, {size}}};" for i, (x, y) in enumerate([(0, 0), *corners])
    )
    script = points + "For i In {1:6}\nLine(i) = {i, i % 6 + 1};\nEndFor\n"
    script += "Curve Loop(1) = {1:6}; Plane Surface(1) = {1};"
    problem = solution.problem(*["--young=1"] * (solution.poisson is not None))
    values = solution.text
    if dim == 2:
        script += 'Physical Surface(1) = {1}; Physical Curve("rim") = {2:5};'
    else:
        script += "s[] = Extrude{0, 0, 1}{Surface{1};}; Physical Volume(1) = {s[1]};"
        script += 'Physical Surface("rim") = {s[{3:6}]}; Physical Surface("ends") = {1, s[0]};'
        if solution.poisson is not None:
            values += "; free"
            problem.arguments.append("--displacement=ends: free; free; 0")
    problem.geometry = script
    problem.arguments.append(f"{solution.fixed}=rim: {values}")

    nodes, weights = gauss_rule()
    problem.answers["energy"] = sum(
        solution.on_face(a[:, None] + numpy.outer(b - a, nodes), weights, [(b - a)[1], (a - b)[0]])[
            0
        ]
        for a, b in zip(corners, corners[1:])
    )
    distance, direction = random.uniform(0.1, 0.7), angle * random.uniform(-0.45, 0.45)
    solution.add_probe(
        problem, [distance * numpy.cos(direction), distance * numpy.sin(direction)], dim
    )
    return problem


def corner(random, dim):
    """The leading singularity of the temperature at a re-entrant corner."""
    angle = numpy.pi * random.uniform(1.1, 1.95)
    power = numpy.pi / angle
    return in_wedge(
        random, dim, Solution([f"(x^2+y^2)^{power / 2}*sin({power}*atan2(y,x))"]), angle
    )


def notch(random, dim):
    """Williams' solution for a sharp notch that is pulled open."""
    angle, poisson = numpy.pi * random.uniform(1.2, 1.95), random.uniform(0.1, 0.4)
    low, high = 0.5, 0.9
    for _ in range(60):
        power = (low + high) / 2
        is_below = numpy.sin(power * angle) + power * numpy.sin(angle) > 0
        low, high = (power, high) if is_below else (low, power)
    q = -(power + 1) * numpy.cos((power - 1) * angle / 2) / numpy.cos((power + 1) * angle / 2)
    size, first, second = (
        f"(x^2+y^2)^{power / 2}",
        f"({power}*atan2(y,x))",
        f"({power - 2}*atan2(y,x))",
    )
    formulas = [
        f"{size}*({3 - 4 * poisson - q}*cos{first}-{power}*cos{second})",
        f"{size}*({3 - 4 * poisson + q}*sin{first}+{power}*sin{second})",
    ]
    return in_wedge(random, dim, Solution(formulas, poisson), angle)


FAMILIES = [
    waves,
    layer,
    corner,
    checkerboard,
    laminate,
    fitted_inclusion,
    unfitted_inclusion,
    hole,
]
FAMILIES += [near_force, cavity, notch]
