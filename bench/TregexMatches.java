// For each pattern on standard input, prints a line of the nodes that Stanford Tregex matches in the
// treebank args[0], each as TREE:NODE with nodes in preorder, or "refused".
import edu.stanford.nlp.trees.*;
import edu.stanford.nlp.trees.tregex.*;
import java.io.*;
import java.util.*;

public class TregexMatches {
  public static void main(String[] args) throws IOException {
    Treebank trees = new MemoryTreebank(new TregexPattern.TRegexTreeReaderFactory(), "UTF-8");
    trees.loadPath(args[0], null, false);
    BufferedReader input = new BufferedReader(new InputStreamReader(System.in, "UTF-8"));
    for (String line; (line = input.readLine()) != null; ) {
      try {
        System.out.println(matches(TregexPattern.compile(line), trees));
      } catch (RuntimeException error) {
        System.out.println("refused");
      }
    }
  }

  static String matches(TregexPattern pattern, Treebank trees) {
    StringJoiner found = new StringJoiner(" ");
    int index = 0;
    for (Tree tree : trees) {
      int number = 0;
      for (Tree node : tree.preOrderNodeList()) {
        if (pattern.matcher(tree).matchesAt(node)) found.add(index + ":" + number);
        number++;
      }
      index++;
    }
    return found.toString();
  }
}
