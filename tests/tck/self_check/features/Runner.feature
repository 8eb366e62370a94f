Feature: Runner - What the runner itself must notice

  Scenario Outline: [1] Only the first row is right
    Given an empty graph
    When executing query:
      """
      CREATE (n:A {list: [1, 2]}) RETURN <returned> AS x
      """
    Then the result should be, in any order:
      | x          |
      | <expected> |
    And the side effects should be:
      | +nodes      | 1            |
      | +labels     | 1            |
      | +properties | <properties> |

    Examples:
      | returned | expected            | properties |
      | n        | (:A {list: [1, 2]}) | 1          |
      | n        | (:A {list: [2, 1]}) | 1          |
      | n        | (:B {list: [1, 2]}) | 1          |
      | n        | (:A {list: [1, 2]}) | 2          |
      | 1        | 1.0                 | 1          |

  Scenario: [2] The order is wrong
    Given any graph
    When executing query:
      """
      UNWIND [1, 2] AS x RETURN x
      """
    Then the result should be, in order:
      | x |
      | 2 |
      | 1 |

  Scenario Outline: [3] Only the first row is right
    Given any graph
    When executing query:
      """
      <query>
      """
    Then a <error> should be raised at <phase>: <detail>

    Examples:
      | query             | error       | phase        | detail              |
      | RETURN x          | SyntaxError | compile time | UndefinedVariable   |
      | RETURN x          | TypeError   | compile time | InvalidArgumentType |
      | RETURN 1          | SyntaxError | compile time | UndefinedVariable   |
      | RETURN toUpper(1) | TypeError   | compile time | InvalidArgumentType |

  Scenario: [4] A step is unknown
    Given a graph from nowhere

  Scenario: [5] A failure is not expected
    Given any graph
    When executing query:
      """
      RETURN 1 / 0
      """
