"""The Fedora that the tests and the walkthrough start."""

from urllib.parse import urlsplit

import psutil
import pytest

pytestmark = pytest.mark.fedora


def test_it_listens_on_one_loopback_port_and_nowhere_else(fedora):
    fedora.new_root()
    sockets = psutil.Process(fedora.pid).net_connections("inet")
    listening = {(item.laddr.ip.removeprefix("::ffff:"), item.laddr.port) for item in sockets if not item.raddr}
    assert listening == {("127.0.0.1", urlsplit(fedora.url).port)}


def test_anyone_may_read_and_only_the_administrator_may_write(fedora):
    root, users = fedora.new_root(), (None, "reader", "fedoraAdmin")
    assert [fedora.session(user).get(root).status_code for user in users] == [200, 200, 200]
    assert [fedora.session(user).put(f"{root}/a").status_code for user in users] == [401, 403, 201]
    assert any(fedora.ocfl_root.glob("0=ocfl_*"))
