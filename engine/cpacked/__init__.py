"""The structures of Deryckere, Gudmundsson, van Renssen, Sha and Wong for c-packed graphs.

All of them use the undirected view of a network; see `undirected`.
"""

from roadshed.engine.cpacked.connected_tree import ConnectedTree
from roadshed.engine.cpacked.packing import local_packedness, packedness
from roadshed.engine.cpacked.tree_cover import TreeCover
from roadshed.engine.cpacked.view import undirected
from roadshed.engine.cpacked.wspd import Wspd

__all__ = ["ConnectedTree", "TreeCover", "Wspd", "local_packedness", "packedness", "undirected"]
