//! Edits as a unified diff, which `git apply` and `patch` take.

use std::ops::Range;

use tagcut::Edit;

const CONTEXT: usize = 3;

/// Some whole lines, and the text that takes their place.
struct Block {
    lines: Range<usize>,
    text: String,
}

/// The edits must be in order, and must not overlap.
pub(super) fn unified(name: &str, old: &str, edits: &[Edit]) -> String {
    let lines: Vec<_> = old.split_inclusive('\n').collect();
    let blocks = blocks(old, &lines, edits);
    let name = name.replace(std::path::MAIN_SEPARATOR, "/");
    let mut diff = format!("--- a/{name}\n+++ b/{name}\n");
    let mut added_so_far = 0;
    let mut removed_so_far = 0;
    for hunk in blocks.chunk_by(|left, right| right.lines.start - left.lines.end <= 2 * CONTEXT) {
        let start = hunk[0].lines.start.saturating_sub(CONTEXT);
        let end = lines.len().min(hunk[hunk.len() - 1].lines.end + CONTEXT);
        let new_start = start + added_so_far - removed_so_far;
        let mut body = String::new();
        let mut copied = start;
        for block in hunk {
            let new_lines: Vec<_> = block.text.split_inclusive('\n').collect();
            push_lines(&mut body, ' ', &lines[copied..block.lines.start]);
            push_lines(&mut body, '-', &lines[block.lines.clone()]);
            push_lines(&mut body, '+', &new_lines);
            copied = block.lines.end;
            added_so_far += new_lines.len();
            removed_so_far += block.lines.len();
        }
        push_lines(&mut body, ' ', &lines[copied..end]);
        let new_end = end + added_so_far - removed_so_far;
        diff += &format!(
            "@@ -{} +{} @@\n{body}",
            header(start..end),
            header(new_start..new_end)
        );
    }
    diff
}

/// An empty range is named by the line before it.
fn header(lines: Range<usize>) -> String {
    let first = lines.start + usize::from(!lines.is_empty());
    format!("{first},{}", lines.len())
}

fn blocks(old: &str, lines: &[&str], edits: &[Edit]) -> Vec<Block> {
    let mut starts = vec![0];
    for line in lines {
        starts.push(starts[starts.len() - 1] + line.len());
    }
    // The end of a text that has no last line break is on its last line.
    let line_at = |offset| starts[..lines.len()].partition_point(|&start| start <= offset) - 1;
    let mut blocks = Vec::new();
    let mut rest = edits.iter().peekable();
    while let Some(first) = rest.peek() {
        let start = line_at(first.location().span().range().start);
        let mut end = start + 1;
        let mut text = String::new();
        let mut copied = starts[start];
        while let Some(edit) = rest.next_if(|it| line_at(it.location().span().range().start) <= end)
        {
            let span = edit.location().span().range();
            text.extend([&old[copied..span.start], edit.text()]);
            copied = span.end;
            end = line_at(span.start.max(span.end.saturating_sub(1))) + 1;
        }
        text += &old[copied..starts[end]];
        blocks.push(Block {
            lines: start..end,
            text,
        });
    }
    blocks
}

fn push_lines(body: &mut String, sign: char, lines: &[&str]) {
    for line in lines {
        body.push(sign);
        body.push_str(line);
        if !line.ends_with('\n') {
            body.push_str("\n\\ No newline at end of file\n");
        }
    }
}
