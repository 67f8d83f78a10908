#!/usr/bin/env python3
"""Learns a pivot rule from labels, and counts its pivots beside the classical rules' on unseen LPs.

The rule sees a state as a bipartite graph of columns and rows. Each node averages its neighbours'
features, and a small network scores each candidate pivot from the two nodes that it exchanges.

It is first fitted to a label set. A rule that has seen only good paths is lost after its first
mistake, so it then drives an environment, where the expert labels the states that the rule itself
reaches (Ross, Gordon and Bagnell's DAgger).
"""

import argparse
import tempfile
from dataclasses import dataclass
from pathlib import Path

import jpype
import jpype.imports
import numpy as np

HIDDEN = 32
STATES_PER_UPDATE = 16
EPOCHS = 8
RATE = 0.005

# The target gives a candidate e times less weight for this many more pivots after it.
TEMPERATURE = 1.0


@dataclass
class Graph:
    """A state. Its nodes are the columns and then the rows, which is how pivots number them."""

    nodes: np.ndarray  # a row of features for each node
    columns: int
    edge_rows: np.ndarray
    edge_columns: np.ndarray
    edge_values: np.ndarray
    entering: np.ndarray
    leaving: np.ndarray
    candidates: np.ndarray  # a row of features for each candidate

    def steepness(self):
        """Returns the scores of steepest edge, which the network learns to correct."""
        gain, norm = self.candidates[:, 0], self.candidates[:, 1]
        return 2 * np.log(gain / np.maximum(norm, 0.01))

    def inputs(self):
        """Returns a row of the network's inputs for each candidate. The first is its steepness."""
        rows = self.edge_rows + self.columns
        heads = np.concatenate([rows, self.edge_columns])
        tails = np.concatenate([self.edge_columns, rows])
        weights = np.tile(np.abs(self.edge_values), 2)
        own = squash(self.nodes)
        degree = np.bincount(heads, weights, len(own))[:, None]
        sums = np.column_stack([np.bincount(heads, weights * f[tails], len(own)) for f in own.T])
        nodes = np.hstack([own, sums / np.maximum(degree, 1e-9), squash(degree)])
        sizes = np.log(0.01 + np.abs(self.candidates))
        steepness = self.steepness()[:, None]
        parts = [steepness - steepness.max(), squash(self.candidates), sizes - sizes.mean(axis=0)]
        return np.hstack(parts + [nodes[self.entering], nodes[self.leaving]]).astype(np.float32)


def squash(features):
    return np.sign(features) * np.log1p(np.abs(features))


def sample(graph, upper):
    """Pairs a state with its target, given the bounds on the pivots left through each candidate.

    Many pivots are about equally good, and the steep ones among them are the easiest to recognise.
    """
    left = np.where(upper >= 0, upper, np.inf)
    target = np.exp((left.min() - left) / TEMPERATURE + graph.steepness())
    return graph.inputs(), target / target.sum()


def read_label_set(file):
    """Yields a sample for each state of a label set."""
    arrays = dict(np.load(file))

    def field(name, record):
        offsets = arrays[name + "_offsets"]
        return arrays[name][offsets[record] : offsets[record + 1]]

    place = {name: k for k, name in enumerate(arrays["models/model"])}
    for state, name in enumerate(arrays["states/model"]):
        columns, rows = (field(f"states/{side}_features", state) for side in ("column", "row"))
        graph = Graph(
            np.vstack([columns, rows]),
            len(columns),
            *(field("models/edge_" + part, place[name]) for part in ("rows", "columns", "values")),
            field("states/candidate_entering", state),
            field("states/candidate_leaving", state),
            field("states/candidate_features", state),
        )
        yield sample(graph, field("states/candidate_upper", state))


def graph_of(state):
    """Copies a PivotState out of the JVM."""
    width = len(PivotState.VARIABLE_FEATURES)
    columns = np.array(state.columnFeatures()).reshape(-1, width)
    rows = np.array(state.rowFeatures()).reshape(-1, width)
    pivots = np.array([(each.entering(), each.leaving()) for each in state.candidates().toArray()])
    return Graph(
        np.vstack([columns, rows]),
        len(columns),
        np.array(state.edgeRows()),
        np.array(state.edgeColumns()),
        np.array(state.edgeValues()),
        pivots[:, 0],
        pivots[:, 1],
        np.array(state.candidateFeatures()).reshape(len(pivots), -1),
    )


class Network:
    """One hidden layer, fitted by Kingma and Ba's Adam to a softmax over each state's candidates."""

    def __init__(self, width, random):
        self.random = random
        self.weights = [
            random.normal(0, width**-0.5, (width, HIDDEN)).astype(np.float32),
            np.zeros(HIDDEN, np.float32),
            np.zeros(HIDDEN, np.float32),
        ]

    def forward(self, inputs):
        first, bias, last = self.weights
        hidden = np.maximum(inputs @ first + bias, 0)
        return hidden, inputs[:, 0] + hidden @ last

    def gradients(self, samples):
        inputs, targets = (np.concatenate(part) for part in zip(*samples))
        counts = [len(target) for _, target in samples]
        starts = np.cumsum([0] + counts[:-1])
        hidden, scores = self.forward(inputs)
        odds = np.exp(scores - np.repeat(np.maximum.reduceat(scores, starts), counts))
        chances = odds / np.repeat(np.add.reduceat(odds, starts), counts)
        errors = (chances - targets).astype(np.float32)
        back = np.outer(errors, self.weights[2]) * (hidden > 0)
        return inputs.T @ back, back.sum(axis=0), errors @ hidden

    def fit(self, samples):
        means = [np.zeros_like(weight) for weight in self.weights]
        squares = [np.zeros_like(weight) for weight in self.weights]
        order = np.concatenate([self.random.permutation(len(samples)) for _ in range(EPOCHS)])
        updates = np.array_split(order, max(1, len(order) // STATES_PER_UPDATE))
        for done, update in enumerate(updates):
            correction = (1 - 0.999 ** (done + 1)) ** 0.5 / (1 - 0.9 ** (done + 1))
            rate = RATE * (1 - done / len(updates)) * correction
            gradients = self.gradients([samples[k] for k in update])
            for weight, mean, square, gradient in zip(self.weights, means, squares, gradients):
                mean += 0.1 * (gradient - mean)
                square += 0.001 * (gradient**2 - square)
                weight -= rate * mean / (np.sqrt(square) + 1e-8)

    def choose_all(self, states):
        """Scores the candidates of many states in one pass, and returns the best of each."""
        inputs = [graph_of(state).inputs() for state in states]
        _, scores = self.forward(np.concatenate(inputs))
        each = np.split(scores, np.cumsum([len(rows) for rows in inputs])[:-1])
        best = [state.candidates()[int(own.argmax())] for state, own in zip(states, each)]
        return ArrayList(best)


def corrections(network, environment, lp):
    """Follows the rule through an LP, and yields the expert's answer in each state."""
    environment.reset(lp)
    seen = set()
    while not environment.isOptimal():
        state = environment.state()
        if state.basis() in seen:
            return
        seen.add(state.basis())
        yield sample(graph_of(state), np.array(environment.expert().candidateUpper()))
        environment.step(network.choose_all([state])[0])


def label_all(lps, options):
    return Orthant.labelAll(ArrayList(lps).stream(), options, Options.defaults())


def labels_of(lps, options):
    return [lp.label().get() for lp in label_all(lps, options).toList()]


def mean_pivots(lps, network, simplex):
    """A rule that stalls is stopped, and is also charged the pivots that complete its path."""
    rule = jpype.JProxy(BatchRule, dict={"chooseAll": network.choose_all})
    options = simplex.withRule(rule).withPivotLimit(4 * lps[0].rows().count())
    return np.mean([label.length() for label in labels_of(lps, options)])


def main(arguments):
    def lps(first, count):
        sizes = arguments.kind, arguments.rows, arguments.columns
        return [Orthant.generateLp(*sizes, seed) for seed in range(first, first + count)]

    def show(name, pivots):
        print(f"  {name:<16} {pivots:6.1f}", flush=True)

    variant = LabelOptions.Variant.valueOf(arguments.simplex.upper())
    simplex = LabelOptions.defaults().withSimplex(variant)
    search = simplex.withPivotLimit(arguments.pivot_limit)
    unseen = lps(1_000_000, arguments.test)
    print(f"Mean pivots on {len(unseen)} unseen LPs:")
    # One state gets this limit, and so does a label that needs no targets.
    quick = simplex.withPivotLimit(arguments.pivot_limit // 20)
    labels = labels_of(unseen, quick.withRules(ArrayList(["dantzig", "steepest"])))
    for name in labels[0].rules():
        show(name, np.mean([len(label.rules()[name].objectives()) - 1 for label in labels]))
    show("label", np.mean([label.length() for label in labels]))

    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "labels.npz")
        training = label_all(lps(0, arguments.train), search.withOptimalPivots(True))
        Orthant.writeLabels(training, file)
        samples = list(read_label_set(file))
    network = Network(samples[0][0].shape[1], np.random.default_rng(0))
    network.fit(samples)
    show("learned", mean_pivots(unseen, network, simplex))

    environment = Orthant.environment(quick, Options.defaults())
    for lp in lps(arguments.train, arguments.improve):
        samples.extend(corrections(network, environment, lp))
    network.fit(samples)
    show("improved", mean_pivots(unseen, network, simplex))


def parse_arguments():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--kind", default="set-cover", help="a kind of 'orthant generate lp'")
    parser.add_argument("--rows", type=int, default=50)
    parser.add_argument("--columns", type=int, default=100)
    parser.add_argument("--simplex", choices=["primal", "dual"], default="primal")
    parser.add_argument("--train", type=int, default=12, help="LPs in the label set")
    parser.add_argument("--improve", type=int, default=3, help="LPs in the environment")
    parser.add_argument("--test", type=int, default=30, help="unseen LPs")
    parser.add_argument("--pivot-limit", type=int, default=150_000, help="for each label")
    parser.add_argument("--lib", type=Path, default=Path("build/dist/lib"), help="Orthant's jars")
    return parser.parse_args()


def start_jvm(lib):
    jpype.addClassPath(lib.resolve() / "orthant-cli.jar")
    jpype.startJVM(
        f"-Dorg.orthant.natives={lib.resolve() / 'native'}",
        "-Dorg.bytedeco.javacpp.loadLibraries=false",
        "-XX:+UseSerialGC",
        convertStrings=True,
    )


if __name__ == "__main__":
    ARGUMENTS = parse_arguments()
    start_jvm(ARGUMENTS.lib)

    # Java's classes can be imported only once the JVM runs.
    from java.util import ArrayList
    from org.orthant import Orthant
    from org.orthant.label import BatchRule, LabelOptions, PivotState
    from org.orthant.run import Options

    main(ARGUMENTS)
