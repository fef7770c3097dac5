"""From a model's letters to the written form: letter forms, case and code points."""
