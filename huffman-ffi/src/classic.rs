//! The entry points of the classic C program, which many courses teach Huffman coding with, over
//! the core's tree.

#![allow(non_snake_case, reason = "the classic program chose these names")]

use crate::pointer::input;
use crate::status::{HUFFMAN_ERROR_INTERNAL, guard, reserved};
use huffman_core::code::{CodeError, MAX_SYMBOLS};
use huffman_core::tree::Tree;
use std::ffi::{c_char, c_int, c_uint};
use std::io::{Write, stderr};
use std::{fmt, ptr};

/// A node of the classic program's tree.
#[repr(C)]
#[derive(Debug)]
pub struct MinHeapNode {
    /// A leaf's symbol, or '$' in an internal node. Only `isLeaf` tells them apart.
    pub data: c_char,
    /// The sum of the frequencies of the leaves at or below this node.
    pub freq: c_uint,
    /// The child reached by a 0, or NULL in a leaf.
    pub left: *mut MinHeapNode,
    /// The child reached by a 1, or NULL in a leaf.
    pub right: *mut MinHeapNode,
}

/// Prints a line such as `f: 0` to `stdout` for each of `size` symbols, as the classic program does.
///
/// Given NULL, a size below 1 or a negative frequency, it prints only a message to `stderr`.
/// The frequencies may add up to more than `UINT_MAX`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn HuffmanCodes(data: *mut c_char, freq: *mut c_int, size: c_int) {
    report("HuffmanCodes", || {
        // SAFETY: the crate's contract.
        let leaves = unsafe { leaves(data, freq, size) }?;
        Tree::new(&leaves)?.codes().for_each(|(&symbol, path)| print_line(symbol, path));
        Ok(())
    });
}

/// Builds the classic program's tree, from nodes that come from `malloc`. Free it with `freeHuffmanTree`.
///
/// Where `HuffmanCodes` would print a message, and where the frequencies add up to more than
/// `UINT_MAX`, it prints a message to `stderr` and returns NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn buildHuffmanTree(
    data: *mut c_char,
    freq: *mut c_int,
    size: c_int,
) -> *mut MinHeapNode {
    let mut root = ptr::null_mut();
    report("buildHuffmanTree", || {
        // SAFETY: the crate's contract.
        root = link(&unsafe { leaves(data, freq, size) }?)?;
        Ok(())
    });
    root
}

/// Prints a line to `stdout` for each leaf under `root`. Each code begins with the first `top`
/// digits of `arr`. Nothing is written to `arr`, so the tree may be deeper than `arr` is long.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn printCodes(root: *mut MinHeapNode, arr: *mut c_int, top: c_int) {
    report("printCodes", || {
        let top = top.try_into().map_err(|_| Refusal::Input("top is negative"))?;
        // SAFETY: the crate's contract.
        let prefix = unsafe { input(arr, top) }.map_err(|_| Refusal::Input("arr is NULL"))?;
        // SAFETY: the crate's contract, which covers every node that the root leads to.
        unsafe { print_leaves(root.as_ref().ok_or(Refusal::Input("root is NULL"))?, prefix) }
    });
}

/// Gives 1 for a node without children, and 0 for any other node and for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isLeaf(root: *mut MinHeapNode) -> c_int {
    // SAFETY: the crate's contract.
    unsafe { root.as_ref() }.is_some_and(MinHeapNode::is_leaf).into()
}

/// Frees every node of a tree of any depth. Does nothing for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn freeHuffmanTree(mut root: *mut MinHeapNode) {
    // Rotating each left child above its parent turns the tree into a list, with no stack.
    while !root.is_null() {
        // SAFETY: the caller gives up a tree of nodes from `malloc`, and each is freed just once.
        unsafe {
            let MinHeapNode { left, right, .. } = *root;
            if left.is_null() {
                libc::free(root.cast());
                root = right;
            } else {
                ((*root).left, (*left).right) = ((*left).right, root);
                root = left;
            }
        }
    }
}

impl MinHeapNode {
    fn is_leaf(&self) -> bool {
        self.left.is_null() && self.right.is_null()
    }
}

/// Pairs each symbol with its frequency.
unsafe fn leaves(
    data: *const c_char,
    freq: *const c_int,
    size: c_int,
) -> Result<Vec<(c_char, u64)>, Refusal> {
    let size = match usize::try_from(size) {
        Ok(0) | Err(_) => return Err(Refusal::Input("size must be at least 1")),
        Ok(size @ ..=MAX_SYMBOLS) => size,
        Ok(_) => return Err(CodeError::TooManySymbols.into()),
    };
    // SAFETY: the caller vouches for both arrays.
    let (Ok(data), Ok(freq)) = (unsafe { (input(data, size), input(freq, size)) }) else {
        return Err(Refusal::Input("data or freq is NULL"));
    };
    let mut leaves = reserved(size)?;
    for (&symbol, &freq) in data.iter().zip(freq) {
        let weight = freq.try_into().map_err(|_| Refusal::Input("a frequency is negative"))?;
        leaves.push((symbol, weight));
    }
    Ok(leaves)
}

/// Builds the core's tree and copies it into linked nodes. Returns the root.
fn link(leaves: &[(c_char, u64)]) -> Result<*mut MinHeapNode, Refusal> {
    let tree = Tree::new(leaves)?;
    if tree.root().weight() > c_uint::MAX.into() {
        return Err(Refusal::Input("the frequencies add up to more than UINT_MAX"));
    }
    // A node's id is its place in this order, so children come before their parents.
    let leaves = leaves.iter().map(|&(symbol, weight)| (symbol, weight, None));
    let branches = tree.merges().map(|node| (b'$' as c_char, node.weight(), node.children()));

    let mut nodes: Vec<*mut MinHeapNode> = reserved(tree.root().id() + 1)?;
    for (data, weight, children) in leaves.chain(branches) {
        let [left, right] =
            children.map_or([ptr::null_mut(); 2], |pair| pair.map(|child| nodes[child.id()]));
        // SAFETY: a new block is written only if it exists, and the earlier ones are still ours.
        unsafe {
            let node = libc::malloc(size_of::<MinHeapNode>()).cast::<MinHeapNode>();
            if node.is_null() {
                nodes.into_iter().for_each(|node| libc::free(node.cast()));
                return Err(CodeError::OutOfMemory.into());
            }
            node.write(MinHeapNode { data, freq: weight as c_uint, left, right });
            nodes.push(node);
        }
    }
    Ok(nodes[tree.root().id()])
}

/// Visits a caller's tree left first, without recursion.
unsafe fn print_leaves(root: &MinHeapNode, prefix: &[c_int]) -> Result<(), Refusal> {
    // The nodes above the current one, each with the turn taken there: `true` for right.
    let mut path: Vec<(&MinHeapNode, bool)> = Vec::new();
    let mut next = Some(root);
    loop {
        if let Some(node) = next {
            if node.is_leaf() {
                let prefix = prefix.iter().map(|&digit| digit != 0);
                print_line(node.data, prefix.chain(path.iter().map(|&(_, turn)| turn)));
            }
            path.try_reserve(1).map_err(|_| CodeError::OutOfMemory)?;
            path.push((node, false));
            // SAFETY: the caller vouches for every node of the tree.
            next = unsafe { node.left.as_ref() };
        } else {
            while path.pop_if(|(_, went_right)| *went_right).is_some() {}
            let Some((node, went_right)) = path.last_mut() else { return Ok(()) };
            *went_right = true;
            // SAFETY: as above.
            next = unsafe { node.right.as_ref() };
        }
    }
}

/// Prints through C's `stdout`, so that lines stay in order with the caller's own.
fn print_line(symbol: c_char, code: impl Iterator<Item = bool>) {
    let digits = code.map(|bit| b'0' + u8::from(bit));
    for byte in [symbol as u8, b':', b' '].into_iter().chain(digits).chain([b'\n']) {
        // SAFETY: `putchar` takes any byte.
        unsafe { libc::putchar(byte.into()) };
    }
}

/// Why a call gives no result.
enum Refusal {
    Input(&'static str),
    Core(CodeError),
}

impl From<CodeError> for Refusal {
    fn from(error: CodeError) -> Self {
        Self::Core(error)
    }
}

/// Runs an entry point that has no status to return, and says on `stderr` why it failed.
fn report(function: &str, body: impl FnOnce() -> Result<(), Refusal>) {
    // If `stderr` itself fails, there is nobody left to tell.
    let say = |message: &dyn fmt::Display| _ = writeln!(stderr(), "{function}: {message}");
    let status = guard(|| {
        match body() {
            Ok(()) => {}
            Err(Refusal::Input(message)) => say(&message),
            Err(Refusal::Core(error)) => say(&error),
        }
        Ok(())
    });
    if status == HUFFMAN_ERROR_INTERNAL {
        say(&"internal error in libhuffman");
    }
}
