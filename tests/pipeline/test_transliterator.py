from namerank import evaluate


def test_it_learns_a_toy_task(toy_model, toy_test):
    results = toy_model.results(source for source, _ in toy_test)
    assert evaluate(results, toy_test).acc >= 0.95
