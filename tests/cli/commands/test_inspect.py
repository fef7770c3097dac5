def test_inspect_shows_names_as_text(command, saved):
    command("train", saved("a\tа\nb\tб\n[\t[red]ааааааааа[/red]\n"), "-o", "model")
    shown = command("inspect", "model").out
    assert shown.startswith("A namerank transliterator.")
    assert "[→[red]ааааааааа[/red]" in shown
