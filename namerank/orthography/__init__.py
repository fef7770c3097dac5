"""Between typed text and a model's symbols: folding, scripts, words, pinyin and letter case."""
