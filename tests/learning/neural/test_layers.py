"""Each layer against a plain version, and each gradient against finite differences."""

import numpy as np
import pytest

from namerank.arrays.strings import Strings, offsets_of
from namerank.learning.neural.adam import Adam
from namerank.learning.neural.layers import Layers, Matrix, Steps, zeros
from namerank.learning.neural.product_kernels import add_product

OFFSETS = offsets_of(np.array([3, 1, 0, 4]))


def drawn(*shape, seed=0):
    return np.random.default_rng([seed, *shape]).standard_normal(shape, np.float32)


@pytest.mark.parametrize("rows", [0, 1, 5, 6, 7, 40])
@pytest.mark.parametrize("terms", [0, 1, 33])
@pytest.mark.parametrize("transposed", [False, True])
def test_a_product_is_added_and_nothing_around_it_is_touched(rows, terms, transposed):
    left = drawn(terms, rows).T if transposed else drawn(rows, terms)
    right, into = drawn(terms, 48), drawn(rows + 2, 48, seed=1)
    expected = into.copy()
    expected[1:-1] += left @ right
    add_product(left, right, into[1:-1])
    assert into == pytest.approx(expected, abs=1e-4)


def test_a_row_of_a_product_is_exactly_the_same_beside_any_others():
    left, right, together = drawn(13, 70), drawn(70, 32), zeros(13, 32)
    add_product(left, right, together)
    for row in range(13):
        alone = zeros(1, 32)
        add_product(left[row : row + 1], right, alone)
        assert (alone == together[row]).all()


def plain_lstm(inputs, recurrent):
    state = cell = np.zeros(len(recurrent))
    for row in inputs:
        *gates, content = np.split(row + state @ recurrent, 4)
        let_in, kept, shown = 1 / (1 + np.exp(-np.array(gates)))
        cell = kept * cell + let_in * np.tanh(content)
        state = shown * np.tanh(cell)
        yield state


@pytest.mark.parametrize("backwards", [False, True])
def test_an_lstm_runs_through_each_sequence_alone(backwards):
    inputs, recurrent = 3 * drawn(8, 64), drawn(16, 64) / 4
    steps, way = Steps.through(OFFSETS, backwards), -1 if backwards else 1
    states = Layers().lstm(Matrix(inputs[steps.items]), Matrix(recurrent), steps).values
    parts = np.split(inputs, OFFSETS[1:-1])
    expected = [s for part in parts for s in list(plain_lstm(part[::way], recurrent))[::way]]
    assert states[steps.of_items] == pytest.approx(np.array(expected), abs=1e-3)


def test_items_with_one_key_share_a_step():
    steps = Steps.through(np.array([0, 3, 6]), False, np.array([7, 8, 9, 7, 8, 5]))
    assert steps.levels.tolist() == [0, 1, 2, 4]
    assert steps.of_items.tolist() == [0, 1, 2, 0, 1, 3]
    assert steps.parents[1:].tolist() == [0, 1, 1]


SHAPES = {"table": (5, 16), "input": (16, 64), "bias": (1, 64), "recurrent": (16, 64)}
SHAPES |= {"output": (32, 16), "output bias": (1, 16)}


def loss_and_gradients(values):
    """Every layer in one network. Two of its sequences share their first step."""
    layers = Layers(np.random.default_rng(0))
    weights = {name: Matrix(each) for name, each in values.items()}
    steps = Steps.through(OFFSETS, False, np.array([0, 1, 2, 3, 0, 5, 6, 7]))
    bags = Strings(np.arange(16, dtype=np.int32) % 5, np.arange(0, 17, 2))
    letters = layers.dropout(layers.bags(weights["table"], bags), 0.2)
    gates = layers.affine(layers.take(letters, steps.items), weights["input"], weights["bias"])
    states = layers.take(layers.lstm(gates, weights["recurrent"], steps), steps.of_items)
    both = layers.side_by_side([letters, states])
    output = layers.relu(layers.affine(both, weights["output"], weights["output bias"]))
    loss = (output.values.astype(np.float64) ** 2).sum() / 2
    output.gradient += output.values
    layers.backward()
    return loss, {name: each.gradient for name, each in weights.items()}


@pytest.mark.parametrize("name", SHAPES)
def test_a_gradient_predicts_what_a_small_step_changes(name):
    values = {each: drawn(*shape) / 2 for each, shape in SHAPES.items()}
    gradient = loss_and_gradients(values)[1][name]
    for seed in (1, 2, 3):
        step = drawn(*SHAPES[name], seed=seed) / 500
        up, down = (loss_and_gradients(values | {name: values[name] + s})[0] for s in (step, -step))
        expected = pytest.approx((up - down) / 2, abs=float(np.linalg.norm(gradient)) / 5e4)
        assert (gradient * step).sum() == expected


def test_dropout_keeps_the_mean_and_is_off_outside_training():
    def dropped(layers):
        return layers.dropout(Matrix(np.ones((500, 64), np.float32)), 0.25).values

    values = dropped(Layers(np.random.default_rng(0)))
    assert ((values == 0).mean(), values.mean()) == pytest.approx((0.25, 1), abs=0.02)
    assert (dropped(Layers()) == 1).all()


def test_adam_follows_its_paper():
    optimiser, expected = Adam({"a": drawn(2, 3), "b": drawn(1, 4)}, 0.5), drawn(1, 4)
    mean = square = 0
    for step in range(1, 5):
        gradient = drawn(1, 4, seed=step)
        optimiser.weights["b"].gradient += gradient
        optimiser.step(0.1)
        mean, square = 0.9 * mean + 0.1 * gradient, 0.98 * square + 0.02 * gradient**2
        move = mean / (1 - 0.9**step) / np.sqrt(square / (1 - 0.98**step))
        expected = 0.95 * expected - 0.1 * move
    assert optimiser.weights["b"].values == pytest.approx(expected, abs=1e-5)
    assert optimiser.weights["a"].values == pytest.approx(drawn(2, 3) * 0.95**4)
