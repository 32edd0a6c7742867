@intake
Feature: Intakes that use the CBR Vragenset profile
  The receiver accepts each element that this profile describes, so every rule is sent in a document that uses it.

  Source: ZorgDomein, "CBR Vragenset", profile table
  Fix: Accept this element in a document.

  @CBR-VRA-P @must
  Scenario Outline: CBR Vragenset: <element> <rule>
    Given a receiver that accepts a plain CBR intake document
    And a CBR intake document with "<form>", in which "<element>" follows profile "cbr-vragenset"
    When the CBR document is delivered
    Then the request is accepted

    Examples:
      | element                                                | rule                          | form                     |
      | Questionnaire.identifier                               | occurs exactly once           | the bare minimum         |
      | Questionnaire.identifier.system                        | is http://cbr.nl/             | the bare minimum         |
      | Questionnaire.identifier.value                         | is present                    | the bare minimum         |
      | Questionnaire.title                                    | is present                    | the bare minimum         |
      | Questionnaire.item                                     | occurs at least once          | the bare minimum         |
      | Questionnaire.item.extension                           | occurs at least once          | an unknown extension     |
      | Questionnaire.item.extension:minValue                  | occurs at most once           | number bounds            |
      | Questionnaire.item.extension:minValue.value[x]         | is a date or a number         | date bounds              |
      | Questionnaire.item.extension:maxValue                  | occurs at most once           | number bounds            |
      | Questionnaire.item.extension:maxValue.value[x]         | is a date or a number         | date bounds              |
      | Questionnaire.item.extension:cbr-helptekst             | occurs at most once           | a help text              |
      | Questionnaire.item.extension:cbr-helptekst.value[x]    | is a string                   | a help text              |
      | Questionnaire.item.extension:cbr-verplichting          | occurs exactly once           | the bare minimum         |
      | Questionnaire.item.extension:cbr-verplichting.value[x] | is a string                   | the bare minimum         |
      | Questionnaire.item.text                                | is present                    | the bare minimum         |
      | Questionnaire.item.enableWhen.answer[x]                | is a string                   | a condition on an option |
      | Questionnaire.item.option.id                           | is present                    | a choice question        |
      | Questionnaire.item.initial[x]                          | is a simple value or a Coding | initial values           |

  @CBR-VRA-I @must
  Scenario Outline: CBR Vragenset: <rule>
    Source: ZorgDomein, "CBR Vragenset", the descriptions of the elements

    Given a receiver that accepts a plain CBR intake document
    And a CBR intake document with "<form>", in which rule "<key>" of profile "cbr-vragenset" holds
    When the CBR document is delivered
    Then the request is accepted

    Examples:
      | key                    | rule                                                | form                     |
      | cbr-verplichting-value | cbr-verplichting is one of its four values          | an optional question     |
      | cbr-item-type          | a question's type is one of the nine allowed        | a string question        |
      | cbr-enable-question    | a condition names an existing question              | a condition on an option |
      | cbr-enable-option      | a condition names one of that question's option ids | a condition on an option |
      | cbr-initial-type       | an initial value fits the question's type           | initial values           |
      | cbr-flags-agree        | required and readOnly agree with cbr-verplichting   | a read-only question     |
      | cbr-bound-type         | a minimum or maximum fits the question's type       | number bounds            |

    Examples: Nested questions
      Ruling: The profile's rules for a question bind the top level. For nested questions they are advice.

      | key                        | rule                                                  | form             |
      | cbr-nested-verplichting    | a nested question has one valid cbr-verplichting      | nested questions |
      | cbr-nested-extensions      | a nested question repeats no bound or help text       | nested questions |
      | cbr-nested-text            | a nested question has a text                          | nested questions |
      | cbr-nested-item-type       | a nested question's type is one of the nine allowed   | nested questions |
      | cbr-nested-enable-question | a nested condition names an existing question         | nested questions |
      | cbr-nested-enable-option   | a nested condition names an option id                 | nested questions |
      | cbr-nested-option-id       | a nested question's options have ids                  | nested questions |
      | cbr-nested-initial-type    | a nested initial value fits its type                  | nested questions |
      | cbr-nested-flags-agree     | a nested question's flags agree with cbr-verplichting | nested questions |
      | cbr-nested-bound-type      | a nested minimum or maximum fits its type             | nested questions |
