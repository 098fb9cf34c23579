from fjvdesk.core.yamlfile import read_text


def test_a_letter_saved_as_two_characters_is_read_as_one(tmp_path):
    (path := tmp_path / "utility.yaml").write_text("name: A\u030aby Varme", encoding="utf-8")

    assert read_text(path) == "name: Åby Varme"
