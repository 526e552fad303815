import gzip
import re
from urllib.request import ProxyHandler, Request, build_opener


def fetch(address, **headers):
    with build_opener(ProxyHandler({})).open(Request(address, headers=headers)) as response:
        return response.headers, response.read()


def test_a_script_comes_compressed_only_to_those_who_ask(url):
    script = f"{url}/" + re.search(r'src="\./(static/js/[^"]+)"', fetch(url)[1].decode())[1]
    plain_headers, plain = fetch(script)
    assert plain_headers["content-encoding"] is None
    for _ in ("made", "kept"):
        headers, body = fetch(script, **{"Accept-Encoding": "gzip"})
        assert gzip.decompress(body) == plain
        assert int(headers["content-length"]) == len(body) < len(plain) / 2
        assert headers["cache-control"] == plain_headers["cache-control"]
    assert fetch(script, **{"Accept-Encoding": "gzip", "Range": "bytes=0-9"})[1] == plain[:10]


def test_the_answer_to_a_missing_script_is_not_kept(url):
    headers, _ = fetch(f"{url}/static/js/none.js", **{"Accept-Encoding": "gzip"})
    assert headers["content-encoding"] is None
