"""The baseline for taught PDFs: every word of a folder's files with its place, and nothing else."""

import sys
from pathlib import Path

import pypdfium2

count = 0
for path in sorted(Path(sys.argv[1]).glob("*.pdf")):
    document = pypdfium2.PdfDocument(path.read_bytes())
    for page in document:
        text, words, is_in_a_word = page.get_textpage(), [], False
        for index, letter in enumerate(text.get_text_range()):
            if letter.isspace():
                is_in_a_word = False
                continue
            left, bottom, right, top = text.get_charbox(index, loose=True)
            if is_in_a_word:
                words[-1][0] += letter
                words[-1][3] = right
            else:
                words.append([letter, left, bottom, right, top])
            is_in_a_word = True
        count += len(words)
    document.close()
assert count
