"""The PDF of the trial book, which has a formula wider than the paper."""

import re
import subprocess
import sys

from bs4 import BeautifulSoup

from epiaudit.publish.pdf import join_pages


def test_the_joined_book_is_unfolded_and_its_links_stay_inside_it(trial_book):
    book = BeautifulSoup(join_pages(trial_book), "html.parser")
    assert book.select("details") and not book.select("details:not([open])")
    ids = [tag["id"] for tag in book.select("[id]")]
    links = [a["href"] for a in book.select("a[href]") if not a["href"].startswith("https:")]
    assert len(links) > 10
    assert all(ids.count(link.removeprefix("#")) == 1 for link in links)


def test_the_pdf_has_a_page_for_each_part_and_typeset_maths(browser, trial_book):
    subprocess.run([sys.executable, "-m", "epiaudit", "build", trial_book, "--pdf"], check=True)
    pdf = (trial_book / "_build" / "book.pdf").read_bytes()
    assert len(re.findall(rb"/Type /Page\b", pdf)) >= 6
    assert b"MJX" in pdf or b"MathJax" in pdf
    assert b"file://" not in pdf
