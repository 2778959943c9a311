// For each pattern on standard input, prints a line of the nodes that Stanford Tregex matches in the
// treebank args[0], each as TREE:NODE with nodes in preorder, or "refused".
// Some chains take Tregex exponential time. Its search cannot be interrupted, so after a pattern
// that takes over a second this prints "refused" and ends, and the caller starts it again.
import edu.stanford.nlp.trees.*;
import edu.stanford.nlp.trees.tregex.*;
import java.io.*;
import java.util.*;
import java.util.concurrent.*;

public class TregexMatches {
  public static void main(String[] args) throws IOException, InterruptedException {
    Treebank trees = new MemoryTreebank(new TregexPattern.TRegexTreeReaderFactory(), "UTF-8");
    trees.loadPath(args[0], null, false);
    BufferedReader input = new BufferedReader(new InputStreamReader(System.in, "UTF-8"));
    for (String line; (line = input.readLine()) != null; ) {
      String pattern = line;
      Future<String> answer =
          ForkJoinPool.commonPool().submit(() -> matches(TregexPattern.compile(pattern), trees));
      try {
        System.out.println(answer.get(1, TimeUnit.SECONDS));
      } catch (ExecutionException error) {
        System.out.println("refused");
      } catch (TimeoutException error) {
        System.out.println("refused");
        System.exit(0);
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
